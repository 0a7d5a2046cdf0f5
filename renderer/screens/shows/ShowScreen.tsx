import { LayoutGrid, RefreshCw } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Show } from '#shared/contract/library.ts';
import { plural } from '#shared/format.ts';
import { useDevices, useShows } from '../../api/queries.ts';
import { Button } from '../../components/Button.tsx';
import { Cover } from '../../components/Cover.tsx';
import { MenuButton } from '../../components/Menu.tsx';
import { Notice } from '../../components/Notice.tsx';
import { EmptyState, Loaded, ScreenHeader } from '../../components/Screen.tsx';
import { startDrag } from '../../state/drag.ts';
import { navigate } from '../../state/navigation.ts';
import { useJob } from '../../state/progress.ts';
import { EpisodeBrowser } from '../episodes/EpisodeBrowser.tsx';
import { refreshShows, showActions } from './actions.tsx';

function ShowHeader({ show }: { show: Show }): ReactNode {
  const devices = useDevices().data ?? [];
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
          <Button icon={RefreshCw} isPending={isRefreshing} onPress={() => refreshShows(show.id)}>
            Refresh
          </Button>
        )}
        <MenuButton label="Show actions" actions={showActions(show, devices)} />
      </ScreenHeader>
      <div className="screen-notices">
        {show.error !== null && (
          <Notice tone="warning">The last refresh failed. {show.error}</Notice>
        )}
      </div>
    </>
  );
}

export function ShowScreen({ id }: { id: string }): ReactNode {
  return (
    <Loaded query={useShows()} what="the show">
      {(shows) => {
        const show = shows.find((each) => each.id === id);
        if (show) return <EpisodeBrowser showId={id} header={<ShowHeader show={show} />} />;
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
