import type { DeviceContents, DeviceEpisode } from '#shared/contract/devices.ts';

export interface NextSync {
  adds: DeviceEpisode[];
  removes: DeviceEpisode[];
  /** Whether the episodes that stay change places. */
  reorders: boolean;
}

export function nextSyncOf({ episodes, next }: DeviceContents): NextSync {
  const held = new Set(episodes.map(({ id }) => id));
  const wanted = new Set(next.map(({ id }) => id));
  const staying = episodes.filter(({ id }) => wanted.has(id));
  return {
    adds: next.filter(({ id }) => !held.has(id)),
    removes: episodes.filter(({ id }) => !wanted.has(id)),
    reorders: next.filter(({ id }) => held.has(id)).some(({ id }, at) => id !== staying[at]?.id),
  };
}

/** Such as "adds 3, removes 2". Empty if the episodes stay as they are. */
export function describeNextSync({ adds, removes, reorders }: NextSync): string {
  return [
    adds.length > 0 && `adds ${adds.length.toLocaleString('en')}`,
    removes.length > 0 && `removes ${removes.length.toLocaleString('en')}`,
    reorders && 'changes the order',
  ]
    .filter(Boolean)
    .join(', ');
}
