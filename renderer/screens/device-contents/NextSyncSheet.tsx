import type { ReactNode } from 'react';
import type { DeviceEpisode } from '#shared/contract/devices.ts';
import { plural } from '#shared/format.ts';
import { VirtualList } from '../../components/VirtualList.tsx';
import { Sheet } from '../../components/overlays/Dialog.tsx';
import { EpisodeName, lengthOf } from './ContentsCells.tsx';
import type { NextSync } from './next-sync.ts';

const ROW_HEIGHT = 48;

function renderRow(episode: DeviceEpisode): ReactNode {
  const isMissing = episode.addedAt === null && episode.file === null;
  return (
    <div role="listitem" className="row pin-row">
      <EpisodeName
        episode={episode}
        note={episode.leaves ?? (isMissing ? 'to be downloaded' : '')}
      />
      <span className="muted contents-length">{lengthOf(episode)}</span>
    </div>
  );
}

function Group({ verb, episodes }: { verb: string; episodes: DeviceEpisode[] }): ReactNode {
  const title = `${verb} ${plural(episodes.length, 'episode')}`;
  return (
    episodes.length > 0 && (
      <div className="column">
        <h3>{title}</h3>
        <div className="next-sync-list" style={{ height: episodes.length * ROW_HEIGHT }}>
          <VirtualList aria-label={title} items={episodes} rowHeight={ROW_HEIGHT}>
            {renderRow}
          </VirtualList>
        </div>
      </div>
    )
  );
}

export function NextSyncSheet({ adds, removes, reorders }: NextSync): ReactNode {
  return (
    <Sheet title="The next sync">
      <Group verb="Adds" episodes={adds} />
      <Group verb="Removes" episodes={removes} />
      {reorders && <p>The episodes that stay are put in a new order.</p>}
      <p className="muted">New episodes and free space can still change this.</p>
    </Sheet>
  );
}
