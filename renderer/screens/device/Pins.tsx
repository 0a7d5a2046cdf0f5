import type { ReactNode } from 'react';
import type { Device } from '#shared/contract/devices.ts';
import { act } from '../../api/act.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button } from '../../components/Button.tsx';
import { Loaded } from '../../components/Screen.tsx';
import { VirtualList } from '../../components/VirtualList.tsx';
import { Sheet } from '../../components/overlays/Dialog.tsx';

interface Pin {
  title: string;
  note: string;
  target: { showIds: string[] } | { episodeIds: string[] };
}

export const countPins = (device: Device): number =>
  device.pinnedShows.length + device.pinnedEpisodeCount;

export function PinsSheet({ deviceId }: { deviceId: string }): ReactNode {
  const device = useQuery('devices.list', {}).data?.find(({ id }) => id === deviceId);
  const query = useQuery('devices.pinnedEpisodes', { deviceId });
  const pins: Pin[] = [
    ...(device?.pinnedShows ?? []).map(({ id, title }) => ({
      title,
      note: 'The show, with its new episodes',
      target: { showIds: [id] },
    })),
    ...(query.data ?? []).map(({ id, title, podcastTitle }) => ({
      title,
      note: podcastTitle,
      target: { episodeIds: [id] },
    })),
  ];
  function renderPin(pin: Pin): ReactNode {
    return (
      <div role="listitem" className="row pin-row">
        <div className="pane">
          <bdi className="truncate">{pin.title}</bdi>
          <bdi className="muted small truncate">{pin.note}</bdi>
        </div>
        <Button
          aria-label={`Unpin ${pin.title}`}
          onPress={() => act('devices.unpin', { deviceId, ...pin.target })}
        >
          Unpin
        </Button>
      </div>
    );
  }
  return (
    <Sheet title={`Pinned to ${device?.label ?? 'this device'}`}>
      <p className="muted">
        A pinned episode stays on the device even when played. A pinned show brings its unplayed
        episodes.
      </p>
      <Loaded query={query} what="the pins">
        {() =>
          pins.length === 0 ? (
            <p>Nothing is pinned. Drag an episode or a show onto the device to pin it.</p>
          ) : (
            <div className="pin-list" style={{ height: pins.length * 48 }}>
              <VirtualList aria-label="Pins" items={pins} rowHeight={48}>
                {renderPin}
              </VirtualList>
            </div>
          )
        }
      </Loaded>
    </Sheet>
  );
}
