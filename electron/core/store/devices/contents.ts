import type { Database } from '../../platform/db/database.ts';

/** An episode that a device's last sync left on it. */
export interface ContentsRow {
  episode_id: string;
  /** These three are null if an earlier version made that sync. */
  place: number | null;
  paths: string | null;
  seconds: number | null;
  added_at: string;
  heard: number;
}

export interface HeldEpisode {
  episodeId: string;
  paths: string[];
  seconds: number | null;
}

/** In play order. */
export function deviceContents(db: Database, deviceId: string): ContentsRow[] {
  return db.all('SELECT * FROM device_contents WHERE device_id = ? ORDER BY place', deviceId);
}

/** Takes the episodes in play order. One that was there already keeps its date. */
export function setDeviceContents(
  db: Database,
  deviceId: string,
  held: readonly HeldEpisode[],
): void {
  const values = { deviceId, held: JSON.stringify(held), now: new Date().toISOString() };
  db.transaction(() => {
    db.run(
      `DELETE FROM device_contents WHERE device_id = @deviceId
         AND episode_id NOT IN (SELECT value ->> 'episodeId' FROM json_each(@held))`,
      values,
    );
    db.run(
      `INSERT INTO device_contents (device_id, episode_id, place, paths, seconds, added_at)
       SELECT d.id, e.id, key, value -> 'paths', value ->> 'seconds', @now
       FROM devices d CROSS JOIN json_each(@held) CROSS JOIN episodes e ON e.id = value ->> 'episodeId'
       WHERE d.id = @deviceId
       ON CONFLICT DO UPDATE SET place = excluded.place, paths = excluded.paths, seconds = excluded.seconds`,
      values,
    );
  });
}

export function noteHeard(db: Database, deviceId: string, episodeIds: readonly string[]): void {
  db.run(
    'UPDATE device_contents SET heard = 1 WHERE device_id = ? AND episode_id IN (SELECT value FROM json_each(?))',
    ...[deviceId, JSON.stringify(episodeIds)],
  );
}

/** The unplayed episodes that arrived by this time, apart from those that are kept. */
export function unplayedSince(db: Database, deviceId: string, time: Date): string[] {
  return db.column(
    `SELECT c.episode_id FROM device_contents c JOIN episodes e ON e.id = c.episode_id
     LEFT JOIN episode_pins p USING (device_id, episode_id)
     WHERE c.device_id = ? AND added_at <= ? AND p.until_played IS NOT 0
       AND (e.played_at IS NULL OR e.played_at = p.played_before)`,
    ...[deviceId, time.toISOString()],
  );
}

export function handOrder(db: Database, deviceId: string): string[] {
  return db.column(
    'SELECT episode_id FROM device_order WHERE device_id = ? ORDER BY place',
    deviceId,
  );
}

export function setHandOrder(db: Database, deviceId: string, episodeIds: readonly string[]): void {
  db.run('DELETE FROM device_order WHERE device_id = ?', deviceId);
  db.run(
    `INSERT OR IGNORE INTO device_order
     SELECT d.id, e.id, key FROM devices d CROSS JOIN json_each(?) CROSS JOIN episodes e ON e.id = value
     WHERE d.id = ?`,
    ...[JSON.stringify(episodeIds), deviceId],
  );
}
