import type { ReactNode } from 'react';
import type { SyncPlan } from '#shared/contract/sync.ts';
import { formatBytes } from '#shared/format.ts';

export function CapacityBar({
  space,
  actions,
}: Pick<SyncPlan, 'actions'> & { space: NonNullable<SyncPlan['space']> }): ReactNode {
  const { totalBytes, freeBytes, podcastBytes, addedBytes } = space;
  const removed = actions.filter(({ kind }) => kind === 'remove');
  const sizeOf = (ours: boolean): number =>
    removed.reduce(
      (sum, { episodeId, sizeBytes }) =>
        sum + ((episodeId !== null) === ours ? (sizeBytes ?? 0) : 0),
      0,
    );
  const parts = [
    { name: 'podcasts', label: 'Podcasts', bytes: podcastBytes - sizeOf(true) },
    { name: 'added', label: 'To be added', bytes: addedBytes },
    {
      name: 'other',
      label: 'Other files',
      bytes: totalBytes - freeBytes - podcastBytes - sizeOf(false),
    },
    {
      name: 'free',
      label: addedBytes > 0 || removed.length > 0 ? 'Free afterwards' : 'Free',
      bytes: freeBytes - addedBytes + sizeOf(true) + sizeOf(false),
    },
  ].map((part) => ({ ...part, bytes: Math.max(0, part.bytes) }));
  return (
    <div className="capacity">
      <div className="capacity-bar" aria-hidden>
        {parts.map(
          ({ name, bytes }) =>
            bytes > 0 && (
              <span key={name} data-part={name} style={{ flexGrow: (1000 * bytes) / totalBytes }} />
            ),
        )}
      </div>
      <ul className="row wrap small" aria-label="Capacity">
        {parts.map(({ name, label, bytes }) => (
          <li key={name} className="row">
            <span data-part={name} />
            <span className="muted">{label}</span> {formatBytes(bytes)}
            {name === 'free' && ` of ${formatBytes(totalBytes)}`}
          </li>
        ))}
      </ul>
    </div>
  );
}
