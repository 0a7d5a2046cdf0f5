import type { SyncRecord, SyncReport } from '#shared/contract/sync.ts';
import { isChange } from '#shared/sync-summary.ts';
import type { Database } from '../db/database.ts';

const SYNCS_KEPT = 100;

/** Keeps what changed and what went wrong. A device that the library does not know has no history. */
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
  db.transaction(() => {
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

export function syncHistory(db: Database, deviceId: string): SyncRecord[] {
  const sql = 'SELECT record FROM device_syncs WHERE device_id = ? ORDER BY row DESC';
  return db.column<string>(sql, deviceId).map((record) => JSON.parse(record) as SyncRecord);
}
