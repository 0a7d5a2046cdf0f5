import { useId, type ReactNode } from 'react';
import type { ShowPreview } from '#shared/contract/discovery.ts';
import type { FeedLogin } from '#shared/contract/feeds.ts';
import { formatDuration } from '#shared/format.ts';
import { throwFirst } from '../../api/act.ts';
import { cancelJobs } from '../../api/cancel-jobs.ts';
import { core } from '../../api/core.ts';
import { Button } from '../../components/Button.tsx';
import { Byline } from '../../components/Byline.tsx';
import { Cover } from '../../components/Cover.tsx';
import { ExternalLink, Notes } from '../../components/Notes.tsx';
import { Notice } from '../../components/Notice.tsx';
import { Working } from '../../components/Working.tsx';
import { useSubmit } from '../../components/forms/use-submit.ts';
import { formatDate } from '../../text/dates.ts';
import { factsOf } from './FoundList.tsx';

interface PreviewProps {
  show: ShowPreview;
  login: FeedLogin | undefined;
  onOpen: (showId: string) => void;
}

export function Preview({ show, login, onOpen }: PreviewProps): ReactNode {
  const ticket = useId();
  const { submit, isBusy, error } = useSubmit(async () => {
    if (show.showId !== null) {
      onOpen(show.showId);
      return;
    }
    const { shows, errors } = await core.call('discovery.subscribe', {
      urls: [show.address],
      login: show.usesLogin ? login : undefined,
      ticket,
    });
    throwFirst(errors);
    if (shows[0]) onOpen(shows[0].id);
  });
  return (
    <section className="stack preview" aria-label="Preview">
      <div className="row spaced">
        <Cover art={show.art} title={show.title} size={104} />
        <div className="found-text">
          <h2>
            <bdi>{show.title}</bdi>
          </h2>
          <Byline name={show.author ?? undefined}>{factsOf(show)}</Byline>
          <span className="muted small truncate" title={show.url}>
            {show.url}
          </span>
          <div className="row wrap preview-actions">
            <Button variant="primary" autoFocus isPending={isBusy} onPress={() => submit()}>
              {show.showId === null ? 'Subscribe' : 'Open the show'}
            </Button>
            {show.showId !== null && <span>Already subscribed</span>}
            <span className="push">
              <ExternalLink href={show.link}>Website</ExternalLink>
            </span>
          </div>
        </div>
      </div>
      {isBusy && <Working label="Subscribing" onStop={() => cancelJobs(ticket)} />}
      {error && <Notice tone="error">{error}</Notice>}
      {show.description && (
        <div className="preview-description" role="group" aria-label="Description" tabIndex={0}>
          <Notes html={show.description} />
        </div>
      )}
      {show.latest.length === 0 ? (
        <Notice tone="warning">
          This feed has no episodes. It may belong to a blog, or to a show that has not started yet.
        </Notice>
      ) : (
        <ul className="preview-episodes" aria-label="Latest episodes">
          {show.latest.map(({ title, publishedAt, durationSeconds }, index) => (
            <li key={index}>
              <bdi className="truncate">{title}</bdi>
              <span className="muted small">{publishedAt && formatDate(publishedAt)}</span>
              <span className="muted small">
                {durationSeconds !== null && formatDuration(durationSeconds)}
              </span>
            </li>
          ))}
        </ul>
      )}
    </section>
  );
}
