import { History, LayoutGrid, RefreshCw, Settings2, Tag } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Show } from '#shared/contract/library.ts';
import { plural } from '#shared/format.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button, IconButton } from '../../components/Button.tsx';
import { Cover } from '../../components/Cover.tsx';
import { Notice } from '../../components/Notice.tsx';
import { EmptyState, Loaded, ScreenHeader } from '../../components/Screen.tsx';
import { MenuButton } from '../../components/overlays/Menu.tsx';
import { ShowExtras } from '../../player/details/ShowExtras.tsx';
import { startDrag } from '../../state/drag.ts';
import { navigate } from '../../state/navigation.ts';
import { useJob } from '../../state/progress.ts';
import { EpisodeBrowser } from '../episodes/EpisodeBrowser.tsx';
import { openFeedHealth } from '../health/FeedHealth.tsx';
import { RepeatsLink } from '../repeats/RepeatLinks.tsx';
import { openShowSettings } from '../show-settings/ShowSettings.tsx';
import { BoostButton } from '../value/Boost.tsx';
import { ShowState } from './ShowState.tsx';
import { loadOlder, refreshShows, showActions } from './actions.tsx';

function ShowHeader({ show }: { show: Show }): ReactNode {
  const devices = useQuery('devices.list', {}).data ?? [];
  const isRefreshing = useJob('refresh', show.id) !== undefined;
  const cover = (
    <div draggable onDragStart={(event) => startDrag(event, { showIds: [show.id] }, show.title)}>
      <Cover art={show.art} title={show.title} size={56} />
    </div>
  );
  const subtitle = (
    <>
      {show.author && (
        <>
          <bdi>{show.author}</bdi> ·{' '}
        </>
      )}
      {plural(show.episodeCount, 'episode')}
    </>
  );
  return (
    <>
      <ScreenHeader title={show.title} subtitle={subtitle} lead={cover}>
        {show.url !== null && (
          <IconButton
            icon={RefreshCw}
            label="Refresh"
            isPending={isRefreshing}
            onPress={() => refreshShows(show.id)}
          />
        )}
        {show.url !== null && (
          <IconButton
            icon={Settings2}
            label="Show settings"
            onPress={() => openShowSettings(show)}
          />
        )}
        <MenuButton label="Show actions" actions={showActions(show, devices)} />
      </ScreenHeader>
      <div className="show-lines">
        <div className="row wrap show-facts">
          <BoostButton look="link" target={{ showId: show.id }} title={show.title} />
          <ShowState show={show} />
          {show.tags.map((tag) => (
            <span key={tag} className="tag">
              <Tag aria-hidden />
              <bdi className="truncate">{tag}</bdi>
            </span>
          ))}
          <RepeatsLink show={show} />
          {show.hasOlderPages && (
            <Button
              variant="link"
              icon={History}
              isPending={isRefreshing}
              onPress={() => loadOlder(show.id)}
            >
              Load older episodes
            </Button>
          )}
        </div>
        <ShowExtras show={show} />
      </div>
      <div className="screen-notices">
        {show.ended && (
          <Notice>
            The publisher has taken this feed down, so it is no longer refreshed. Its episodes stay
            in your library.
          </Notice>
        )}
        {show.error !== null && !show.ended && (
          <Notice
            tone="warning"
            actions={
              <Button variant="quiet" onPress={() => openFeedHealth(show)}>
                Check the feed
              </Button>
            }
          >
            The last refresh failed. {show.error}
          </Notice>
        )}
      </div>
    </>
  );
}

export function ShowScreen({ id }: { id: string }): ReactNode {
  return (
    <Loaded query={useQuery('shows.list', {})} what="the show">
      {(shows) => {
        const show = shows.find((each) => each.id === id);
        if (show)
          return (
            <EpisodeBrowser
              showId={id}
              sort={show.serial ? 'oldest' : 'newest'}
              header={<ShowHeader show={show} />}
            />
          );
        return (
          <EmptyState
            icon={LayoutGrid}
            title="This show is not in the library"
            actions={<Button onPress={() => navigate('shows')}>All shows</Button>}
          />
        );
      }}
    </Loaded>
  );
}
