import type { ReactNode } from 'react';
import type { Device, PinnedEpisode } from '#shared/contract/devices.ts';
import { act } from '../../api/act.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button } from '../../components/Button.tsx';
import { Byline } from '../../components/Byline.tsx';
import { Loaded } from '../../components/Screen.tsx';
import { VirtualList } from '../../components/VirtualList.tsx';
import { Sheet } from '../../components/overlays/Dialog.tsx';
import { stopKeeping, takeBack } from './keep.ts';

interface Pin {
  title: string;
  show?: string;
  note: string;
  action: string;
  run: () => unknown;
}

export const countPins = (device: Device): number =>
  device.pinnedShows.length + device.pinnedEpisodeCount;

function pinsOf(device: Device, episodes: readonly PinnedEpisode[]): Pin[] {
  return [
    ...device.pinnedShows.map(({ id, title }) => ({
      title,
      note: 'The show, with its new episodes',
      action: 'Unpin',
      run: () => act('devices.unpin', { deviceId: device.id, showIds: [id] }),
    })),
    ...episodes.map(({ id, title, podcastTitle, kept }) => ({
      title,
      show: podcastTitle,
      note: kept ? 'Kept, even when played' : 'Sent, until played',
      action: kept ? 'Stop keeping' : 'Take back',
      run: () => (kept ? stopKeeping : takeBack)(device, [id]),
    })),
  ];
}

function renderPin({ title, show, note, action, run }: Pin): ReactNode {
  return (
    <div role="listitem" className="row pin-row">
      <div className="pane">
        <bdi className="truncate">{title}</bdi>
        <Byline name={show}>{note}</Byline>
      </div>
      <Button aria-label={`${action} ${title}`} onPress={run}>
        {action}
      </Button>
    </div>
  );
}

export function PinsSheet({ deviceId }: { deviceId: string }): ReactNode {
  const device = useQuery('devices.list', {}).data?.find(({ id }) => id === deviceId);
  const query = useQuery('devices.pinnedEpisodes', { deviceId });
  const pins = device ? pinsOf(device, query.data ?? []) : [];
  return (
    <Sheet title={`Sent to or kept on ${device?.label ?? 'this device'}`}>
      <p className="muted">
        These go on the device whatever its rules say. A sent episode leaves once it is played, and
        a kept episode stays. A pinned show brings its unplayed episodes.
      </p>
      <Loaded query={query} what="the episodes">
        {() =>
          pins.length === 0 ? (
            <p>Nothing is sent or kept. Drag an episode or a show onto the device to send it.</p>
          ) : (
            <div className="pin-list" style={{ height: pins.length * 48 }}>
              <VirtualList aria-label="Sent or kept" items={pins} rowHeight={48}>
                {renderPin}
              </VirtualList>
            </div>
          )
        }
      </Loaded>
    </Sheet>
  );
}
