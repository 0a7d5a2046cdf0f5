import type { UpkeepAction } from '#shared/contract/upkeep.ts';
import type { Database } from '../../platform/db/database.ts';
import { forgetFile, type FileRow } from '../files.ts';

export type NamedRow = FileRow & Pick<UpkeepAction, 'title' | 'podcastTitle'>;

export function namedRows(db: Database, table: 'files' | 'vanished_files'): NamedRow[] {
  return db.all(`SELECT f.*, e.title, s.title AS podcastTitle FROM ${table} f
    JOIN episodes e ON e.id = f.episode_id JOIN shows s ON s.id = e.show_id`);
}

/** Whether a vanished file's episode has a new file, or its path now belongs to another episode. */
export function isReplaced(db: Database, { path, episode_id }: FileRow): boolean {
  return (
    db.get('SELECT 1 FROM files WHERE path = ? OR episode_id = ?', path, episode_id) !== undefined
  );
}

/** False if the file was moved, deleted or downloaded again by Podferry since `row` was read. */
export function setAside(db: Database, row: FileRow): boolean {
  const copy = `INSERT OR REPLACE INTO vanished_files
    SELECT episode_id, path, size, modified_ms, hash, marks FROM files
    WHERE episode_id = @episode_id AND path = @path AND modified_ms = @modified_ms`;
  return db.transaction(() => {
    if (db.run(copy, row) === 0) return false;
    forgetFile(db, row.episode_id, 'upkeep');
    return true;
  });
}
