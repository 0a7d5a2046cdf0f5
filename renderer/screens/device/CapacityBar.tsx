import type { ReactNode } from 'react';
import type { SyncPlan } from '#shared/contract/sync.ts';
import { formatBytes } from '#shared/format.ts';

export function CapacityBar({ space }: { space: NonNullable<SyncPlan['space']> }): ReactNode {
  const { totalBytes, freeBytes, podcastBytes, addedBytes, removedForeignBytes } = space;
  const podcastGrowth = addedBytes + removedForeignBytes;
  const parts = [
    { name: 'podcasts', label: 'Podcasts', bytes: podcastBytes + Math.min(podcastGrowth, 0) },
    { name: 'added', label: 'To be added', bytes: podcastGrowth },
    {
      name: 'other',
      label: 'Other files',
      bytes: totalBytes - freeBytes - podcastBytes - removedForeignBytes,
    },
    {
      name: 'free',
      label: addedBytes === 0 ? 'Free' : 'Free afterwards',
      bytes: freeBytes - addedBytes,
    },
  ].map((part) => ({ ...part, bytes: Math.max(0, part.bytes) }));
  return (
    <div className="column capacity">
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
