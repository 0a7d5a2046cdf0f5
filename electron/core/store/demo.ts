import type { Database } from '../platform/db/database.ts';

const URL_COLUMNS = [
  ['shows', 'url'],
  ['shows', 'image_url'],
  ['episodes', 'enclosure_url'],
] as const;

/** Points every loopback URL that contains `path` at `origin`. */
export function replaceLoopbackOrigin(db: Database, path: string, origin: string): void {
  db.transaction(() => {
    for (const [table, column] of URL_COLUMNS) {
      db.run(
        `UPDATE ${table} SET ${column} = ? || substr(${column}, instr(${column}, ?))
         WHERE ${column} LIKE ?`,
        ...[origin, path, `http://127.0.0.1:%${path}%`],
      );
    }
  });
}

/** Makes every sync so far look as if it had run at that time. */
export function backdateSyncs(db: Database, date: Date): void {
  const values = { time: date.toISOString() };
  db.transaction(() => {
    db.run('UPDATE devices SET synced_at = @time WHERE synced_at NOT NULL', values);
    db.run('UPDATE device_contents SET added_at = @time', values);
    db.run(
      "UPDATE device_syncs SET record = json_set(record, '$.startedAt', @time, '$.endedAt', @time)",
      values,
    );
  });
}
