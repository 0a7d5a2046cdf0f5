import type { ReactNode } from 'react';
import type { Device } from '#shared/contract/devices.ts';
import { formatDuration } from '#shared/format.ts';
import { useQuery } from '../../api/use-query.ts';
import { Loaded } from '../../components/Screen.tsx';
import { Sheet } from '../../components/overlays/Dialog.tsx';
import { formatMoment } from '../../text/dates.ts';
import { Report } from './Report.tsx';

export function HistorySheet({ device }: { device: Device }): ReactNode {
  const query = useQuery('sync.history', { deviceId: device.id });
  const empty = (
    <p>This device has not been synced yet. Each sync will be listed here, with what it changed.</p>
  );
  return (
    <Sheet wide title={`Syncs of ${device.label}`}>
      <Loaded query={query} what="the history" empty={empty}>
        {(records) => (
          <ul className="column sync-history" aria-label="Syncs" tabIndex={0}>
            {records.map((record) => {
              const seconds = (Date.parse(record.endedAt) - Date.parse(record.startedAt)) / 1000;
              const when = `Started ${formatMoment(record.startedAt)}, took ${formatDuration(Math.max(seconds, 1))}`;
              return (
                <li key={record.startedAt}>
                  <Report report={record} lead={<p className="small">{when}</p>} />
                </li>
              );
            })}
          </ul>
        )}
      </Loaded>
    </Sheet>
  );
}
