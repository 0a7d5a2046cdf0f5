import type { Database } from '../../platform/db/database.ts';

/** The last position that a player has reported, by episode. */
export function reportedPositions(db: Database, deviceId: string): Map<string, number> {
  const rows = db.all<{ episode_id: string; seconds: number }>(
    'SELECT episode_id, seconds FROM device_positions WHERE device_id = ?',
    deviceId,
  );
  return new Map(rows.map((row) => [row.episode_id, row.seconds]));
}

export function noteReportedPosition(
  db: Database,
  report: { deviceId: string; episodeId: string; seconds: number },
): void {
  db.run(
    `INSERT OR REPLACE INTO device_positions
     SELECT id, @episodeId, @seconds FROM devices WHERE id = @deviceId`,
    report,
  );
}
