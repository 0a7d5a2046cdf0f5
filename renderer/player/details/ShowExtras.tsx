import { HandHeart, Info, Play } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Show } from '#shared/contract/library.ts';
import type { RelatedShow, ShowExtras as Extras } from '#shared/contract/listening.ts';
import { act, succeeds } from '../../api/act.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button } from '../../components/Button.tsx';
import { useTask } from '../../components/forms/use-task.ts';
import { ExternalLink } from '../../components/Notes.tsx';
import { Toggle } from '../../components/forms/fields.tsx';
import { openDialog, Sheet } from '../../components/overlays/Dialog.tsx';
import { navigate } from '../../state/navigation.ts';
import { toastError } from '../../state/toasts.ts';
import { FeedLinks, People } from './Credits.tsx';
import { LiveCard } from './Live.tsx';
import { play } from '../player.ts';

function useExtras(showId: string): Extras | undefined {
  return useQuery('listening.showExtras', { showId }).data;
}

function Related({ show, close }: { show: RelatedShow; close: () => void }): ReactNode {
  const { title, url, showId, page } = show;
  const { run, isBusy } = useTask();
  async function choose(): Promise<void> {
    if (showId !== null) {
      close();
      navigate('show', showId);
    } else if (url !== null) {
      const [failure] = (await act('shows.subscribe', { urls: [url] }))?.errors ?? [];

      if (failure) toastError(failure.message);
    }
  }
  const verb = showId === null ? 'Subscribe' : 'Open';
  return (
    <li className="row related-show">
      <bdi className="truncate">{title}</bdi>
      {(showId ?? url) === null ? (
        <ExternalLink href={page}>Look it up</ExternalLink>
      ) : (
        <Button aria-label={`${verb}: ${title}`} isPending={isBusy} onPress={() => run(choose)}>
          {verb}
        </Button>
      )}
    </li>
  );
}

function Group({ title, children }: { title: string; children: ReactNode[] }): ReactNode {
  if (children.length === 0) return null;
  return (
    <div>
      <h3>{title}</h3>
      <ul aria-label={title}>{children}</ul>
    </div>
  );
}

function MoreAboutShow({ show, close }: { show: Show; close: () => void }): ReactNode {
  const extras = useExtras(show.id);
  const asksPerShow = useQuery('settings.get', {}).data?.remote_images === 'ask';
  const related = (each: RelatedShow, at: number): ReactNode => (
    <Related key={at} show={each} close={close} />
  );
  return (
    <Sheet title={show.title}>
      {extras && (
        <>
          <People people={extras.people} />
          <FeedLinks links={extras.links} />
          <Group title="Trailers">
            {extras.trailers.map((trailer, at) => (
              <li key={at} className="row related-show">
                <bdi className="truncate">{trailer.title}</bdi>
                <Button
                  icon={Play}
                  aria-label={`Play: ${trailer.title}`}
                  onPress={() => {
                    close();
                    play(trailer);
                  }}
                >
                  Play
                </Button>
              </li>
            ))}
          </Group>
          <Group title="Recommended by this show">{extras.podroll.map(related)}</Group>
          <Group title="Publisher">{[extras.publisher ?? []].flat().map(related)}</Group>
          {asksPerShow && (
            <Toggle
              label="Load this show’s pictures of people, chapters and notes"
              value={extras.allowsPictures}
              onChange={(allowsPictures: boolean) =>
                succeeds('listening.configure', { showId: show.id, allowsPictures })
              }
            />
          )}
        </>
      )}
    </Sheet>
  );
}

/** Below a show's title: what is live, its newest trailer, its funding, and a button for the rest. */
export function ShowExtras({ show }: { show: Show }): ReactNode {
  const extras = useExtras(show.id);
  if (!extras) return null;
  const { live, trailers, people, links, podroll, publisher, allowsPictures } = extras;
  const [trailer] = trailers;
  const funding = links.find(({ kind }) => kind === 'funding');
  const hasMore =
    allowsPictures || publisher !== null || [trailers, people, links, podroll].flat().length > 0;
  if (!hasMore && live.length === 0) return null;
  return (
    <div className="stack show-extras">
      {hasMore && (
        <div className="row wrap spaced">
          {trailer && (
            <Button variant="link" icon={Play} onPress={() => play(trailer)}>
              Trailer
            </Button>
          )}
          {funding && (
            <ExternalLink href={funding.url}>
              <HandHeart aria-hidden /> <bdi className="truncate">{funding.label}</bdi>
            </ExternalLink>
          )}
          <Button
            variant="link"
            icon={Info}
            onPress={() => openDialog((close) => <MoreAboutShow show={show} close={close} />)}
          >
            People and links
          </Button>
        </div>
      )}
      {live.length > 0 && (
        <ul aria-label="Live">
          {live.map((each, at) => (
            <LiveCard key={at} {...each} />
          ))}
        </ul>
      )}
    </div>
  );
}
