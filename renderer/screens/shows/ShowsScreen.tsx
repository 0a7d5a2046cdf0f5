import './shows.css';
import { ArrowDownToLine, FileDown, FileUp, Plus, RefreshCw, TriangleAlert } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Device } from '#shared/contract/devices.ts';
import type { Show } from '#shared/contract/library.ts';
import { plural } from '#shared/format.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button } from '../../components/Button.tsx';
import { Cover } from '../../components/Cover.tsx';
import { Loaded, ScreenHeader } from '../../components/Screen.tsx';
import { MenuButton, openMenu } from '../../components/overlays/Menu.tsx';
import { startDrag } from '../../state/drag.ts';
import { navigate } from '../../state/navigation.ts';
import { useJob } from '../../state/progress.ts';
import { addShow } from '../add/AddBox.tsx';
import { TagFilter } from '../episodes/ListControls.tsx';
import { exportShows, importShows } from '../import/ImportDialog.tsx';
import { ShowState } from './ShowState.tsx';
import { Welcome } from './Welcome.tsx';
import { downloadNew, refreshShows, showActions } from './actions.tsx';

function ShowCard({ show, devices }: { show: Show; devices: readonly Device[] }): ReactNode {
  return (
    <button
      className="show-card"
      draggable
      title={show.title}
      onClick={() => navigate('show', show.id)}
      onDragStart={(event) => startDrag(event, { showIds: [show.id] }, show.title)}
      onContextMenu={(event) => openMenu(event, show.title, showActions(show, devices))}
    >
      <Cover art={show.art} title={show.title} />
      <strong className="truncate" dir="auto">
        {show.title}
      </strong>
      {show.paused || show.ended ? (
        <span className="row">
          <ShowState show={show} />
        </span>
      ) : show.error === null ? (
        <span className="muted small">
          {show.unplayedCount > 0
            ? `${show.unplayedCount.toLocaleString('en')} unplayed`
            : plural(show.episodeCount, 'episode')}
        </span>
      ) : (
        <span className="row small warning tight">
          <TriangleAlert aria-hidden />
          Refresh failed
        </span>
      )}
    </button>
  );
}

function Header({ children }: { children: ReactNode }): ReactNode {
  const isRefreshing = useJob('refresh') !== undefined;
  return (
    <ScreenHeader title="Shows">
      {children}
      <MenuButton
        label="Import or export"
        actions={[
          { label: 'Import…', icon: FileUp, run: importShows },
          { label: 'Export as OPML…', icon: FileDown, run: exportShows },
        ]}
      />
      <Button icon={RefreshCw} isPending={isRefreshing} onPress={() => refreshShows()}>
        Refresh all
      </Button>
      <Button icon={ArrowDownToLine} onPress={() => downloadNew()}>
        Download new
      </Button>
      <Button icon={Plus} variant="primary" onPress={addShow}>
        Add show
      </Button>
    </ScreenHeader>
  );
}

export function ShowsScreen(): ReactNode {
  const query = useQuery('shows.list', {});
  const devices = useQuery('devices.list', {}).data ?? [];
  const [tag, setTag] = useState('');
  const hasTag = ({ tags }: Show): boolean =>
    tag === '' || tags.some((each) => each.toLowerCase() === tag.toLowerCase());
  return (
    <Loaded query={query} what="the shows" empty={<Welcome />}>
      {(shows) => (
        <>
          <Header>
            <TagFilter value={tag} onChange={setTag} />
          </Header>
          <div className="screen-body">
            <ul className="show-grid" aria-label="Shows">
              {shows.filter(hasTag).map((show) => (
                <li key={show.id}>
                  <ShowCard show={show} devices={devices} />
                </li>
              ))}
            </ul>
          </div>
        </>
      )}
    </Loaded>
  );
}
