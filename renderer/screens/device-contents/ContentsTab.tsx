import './contents.css';
import { ListMusic } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import type { Device, DeviceContents, DeviceEpisode } from '#shared/contract/devices.ts';
import { ORDER_PLAYLIST, type OrderMethod } from '#shared/devices/order-method.ts';
import { formatDuration, plural } from '#shared/format.ts';
import { sum } from '#shared/numbers.ts';
import type { Query } from '../../api/use-query.ts';
import { Button } from '../../components/Button.tsx';
import { EmptyState, Loaded } from '../../components/Screen.tsx';
import { Segments } from '../../components/forms/fields.tsx';
import { openDialog } from '../../components/overlays/Dialog.tsx';
import { navigate } from '../../state/navigation.ts';
import { ContentsList } from './ContentsList.tsx';
import { describeNextSync, nextSyncOf } from './next-sync.ts';
import { NextSyncSheet } from './NextSyncSheet.tsx';

type View = 'now' | 'next';

const VIEWS: { value: View; label: string }[] = [
  { value: 'now', label: 'Now' },
  { value: 'next', label: 'After the next sync' },
];

const ORDER_HINTS: Record<OrderMethod, string> = {
  folders: '',
  playlist: `On the player, open the playlist “${ORDER_PLAYLIST}” for this order.`,
  numbers: 'The files are numbered in this order, in one folder.',
};

const NO_CONTENTS: DeviceContents = { episodes: [], next: [], orderMethod: 'folders' };

function totalOf(episodes: readonly DeviceEpisode[]): string {
  const seconds = sum(episodes.map(({ secondsOnDevice }) => secondsOnDevice ?? 0));
  const count = plural(episodes.length, 'episode');
  return seconds > 0 ? `${count}, ${formatDuration(seconds)}` : count;
}

function NoEpisodes({ coming, showNext }: { coming: number; showNext: () => void }): ReactNode {
  return coming > 0 ? (
    <EmptyState
      icon={ListMusic}
      title="No episodes on it yet"
      actions={<Button onPress={showNext}>See what is coming</Button>}
    >
      The next sync brings {plural(coming, 'episode')}. After listening, mark here what you heard.
    </EmptyState>
  ) : (
    <EmptyState
      icon={ListMusic}
      title="No episodes for this device"
      actions={<Button onPress={() => navigate('episodes')}>Browse episodes</Button>}
    >
      The device’s episodes are listed here in play order. Choose shows in its rules, or drop
      episodes on it.
    </EmptyState>
  );
}

function Contents({ device, contents }: { device: Device; contents: DeviceContents }): ReactNode {
  const [view, setView] = useState<View>('now');
  const nextSync = useMemo(() => nextSyncOf(contents), [contents]);
  const changes = describeNextSync(nextSync);
  const isNext = view === 'next';
  const episodes = isNext ? contents.next : contents.episodes;
  return (
    <>
      <div className="toolbar contents-bar">
        <Segments label="Episodes to list" value={view} onChange={setView} options={VIEWS} />
        <strong role="status" aria-label="Total">
          {totalOf(episodes)}
        </strong>
        <span className="push muted">
          {changes ? (
            <Button
              variant="link"
              onPress={() => openDialog(() => <NextSyncSheet {...nextSync} />)}
            >
              Next sync {changes}
            </Button>
          ) : (
            'Next sync brings nothing new'
          )}
        </span>
      </div>
      {isNext && episodes.length > 0 && (
        <p className="small contents-hint">
          <strong>The player gets this order at the next sync.</strong> Drag episodes, or press
          Alt+↑ ↓, to change it. {ORDER_HINTS[contents.orderMethod]}
        </p>
      )}
      {episodes.length > 0 ? (
        <ContentsList key={view} device={device} episodes={episodes} isNext={isNext} />
      ) : (
        <NoEpisodes coming={contents.next.length} showNext={() => setView('next')} />
      )}
    </>
  );
}

export function ContentsTab({
  device,
  query,
}: {
  device: Device;
  query: Query<DeviceContents>;
}): ReactNode {
  if (!device.known) return <Contents device={device} contents={NO_CONTENTS} />;
  return (
    <Loaded query={query} what="the device’s episodes">
      {(contents) => <Contents device={device} contents={contents} />}
    </Loaded>
  );
}
