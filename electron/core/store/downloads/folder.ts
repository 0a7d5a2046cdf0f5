import type { Database } from '../../platform/db/database.ts';
import type { FileRow } from '../files.ts';

export type MovingRow = FileRow & { show_id: string; folder: string };

export function lastMarked(db: Database): string | undefined {
  return db.column<string>('SELECT path FROM marked_folder')[0];
}

export function saveMarked(db: Database, folder: string): void {
  db.run('INSERT OR REPLACE INTO marked_folder (rowid, path) VALUES (1, ?)', folder);
}

/** The signs that the downloads folder has been used. */
export function history(
  db: Database,
): Record<'hasFiles' | 'hasVanished' | 'hasDownloaded', boolean> {
  return {
    hasFiles: db.get('SELECT 1 FROM files') !== undefined,
    hasVanished: db.get('SELECT 1 FROM vanished_files') !== undefined,
    hasDownloaded:
      db.get('SELECT 1 FROM episode_upkeep WHERE downloaded_at NOT NULL') !== undefined,
  };
}

/** The stored paths of present and vanished files, oldest download first. */
export function pathsByAge(db: Database): string[] {
  return db.column(
    `SELECT path FROM (SELECT episode_id, path FROM files UNION SELECT episode_id, path FROM vanished_files)
     LEFT JOIN episode_upkeep USING (episode_id) ORDER BY downloaded_at`,
  );
}

/** The stored paths of other episodes' present and vanished files, in one show or (for null) in all. */
export function otherPaths(db: Database, episodeId: string, showId: string | null): string[] {
  const ofShow =
    showId === null ? '' : 'AND episode_id IN (SELECT id FROM episodes WHERE show_id = @showId)';
  return ['files', 'vanished_files'].flatMap((table) => {
    const sql = `SELECT path FROM ${table} WHERE episode_id != @episodeId ${ofShow}`;
    return db.column<string>(sql, { showId, episodeId });
  });
}

/** The folder name of an episode's show, or (for null) of the shows that hold imported files. */
export function showFolders(db: Database, episodeId: string | null): string[] {
  if (episodeId === null) return db.column('SELECT folder FROM shows WHERE url IS NULL');
  const sql = 'SELECT folder FROM shows s JOIN episodes e ON s.id = e.show_id WHERE e.id = ?';
  return db.column(sql, episodeId);
}

export function filesWithShowFolder(db: Database): MovingRow[] {
  return db.all(
    `SELECT f.*, e.show_id, s.folder FROM files f
     JOIN episodes e ON e.id = f.episode_id JOIN shows s ON s.id = e.show_id ORDER BY e.row`,
  );
}

/** What a move has copied to the new folder, and not yet removed from the old one. */
export function oldCopies(db: Database): Pick<FileRow, 'path' | 'episode_id'>[] {
  return db.all('SELECT * FROM old_copies');
}

export function addOldCopy(db: Database, file: string, episodeId: string): void {
  db.run('INSERT OR REPLACE INTO old_copies VALUES (?, ?)', file, episodeId);
}

export function forgetOldCopy(db: Database, file: string): void {
  db.run('DELETE FROM old_copies WHERE path = ?', file);
}
