import type { SyncRecord, SyncReport } from '#shared/contract/sync.ts';
import { isChange, wasUnplugged } from '#shared/devices/sync-summary.ts';
import { plural } from '#shared/format.ts';
import type { Database } from '../../platform/db/database.ts';
import { updateDevice } from './devices.ts';

const SYNCS_KEPT = 100;

/**
 * Keeps what changed and what went wrong. Only a sync that did all its work makes the device count
 * as synced. A device that the library does not know has no history.
 */
export function recordSync(
  db: Database,
  deviceId: string,
  startedAt: Date,
  report: SyncReport,
): void {
  const record: SyncRecord = {
    ...report,
    actions: report.actions.filter((action) => isChange(action) || action.kind === 'skip'),
    startedAt: startedAt.toISOString(),
    endedAt: new Date().toISOString(),
  };
  const problem = describeProblem(report);
  db.transaction(() => {
    if (problem !== null) updateDevice(db, deviceId, { attention: problem });
    else if (!report.cancelled)
      updateDevice(db, deviceId, { synced_at: record.endedAt, attention: null });
    db.run(
      'INSERT INTO device_syncs (device_id, record) SELECT id, ? FROM devices WHERE id = ?',
      JSON.stringify(record),
      deviceId,
    );
    db.run(
      'DELETE FROM device_syncs WHERE row IN (SELECT row FROM device_syncs WHERE device_id = ? ORDER BY row DESC LIMIT -1 OFFSET ?)',
      ...[deviceId, SYNCS_KEPT],
    );
  });
}

function describeProblem(report: SyncReport): string | null {
  if (wasUnplugged(report))
    return 'The device was unplugged during the last sync. Sync again to finish it.';
  const [first, ...others] = report.errors;
  if (!first) return null;
  const more =
    others.length > 0 ? ` There were ${plural(others.length + 1, 'problem')} in all.` : '';
  return `The last sync did not finish. ${first.path === null ? '' : `${first.path}: `}${first.message}${more}`;
}

export function syncHistory(db: Database, deviceId: string): SyncRecord[] {
  const sql = 'SELECT record FROM device_syncs WHERE device_id = ? ORDER BY row DESC';
  return db.column<string>(sql, deviceId).map((record) => JSON.parse(record) as SyncRecord);
}
