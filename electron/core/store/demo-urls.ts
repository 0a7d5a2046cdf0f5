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
