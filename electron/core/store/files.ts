import path from 'node:path';
import type { Database } from '../platform/db/database.ts';
import type { FileState, Fingerprint } from '../platform/files/fingerprint.ts';
import { isInside } from '../platform/files/paths.ts';
import type { Uses } from '../platform/services.ts';
import { applyLength } from './lengths.ts';
import { noteUpkeep } from './upkeep-rules.ts';

export interface FileRow extends Fingerprint {
  episode_id: string;
  path: string;
  modified_ms: number;
}

export function absolutePath(downloadFolder: string, stored: string): string {
  return path.resolve(downloadFolder, stored);
}

/** Relative where possible, so that a library still works after its folder has moved. */
export function storedPath(downloadFolder: string, file: string): string {
  if (!isInside(file, downloadFolder)) return file;
  return path.relative(downloadFolder, file).split(path.sep).join('/');
}

export function fileOf({ db, config }: Uses<'db' | 'config'>, episodeId: string): string | null {
  const [stored] = db.column<string>('SELECT path FROM files WHERE episode_id = ?', episodeId);
  return stored === undefined ? null : absolutePath(config.downloadFolder, stored);
}

export function fileRow(db: Database, episodeId: string): FileRow | undefined {
  return db.get<FileRow>('SELECT * FROM files WHERE episode_id = ?', episodeId);
}

export function downloadedEpisodeIds(db: Database): string[] {
  return db.column<string>('SELECT episode_id FROM files');
}

/** Makes `file` the episode's audio. */
export function recordFile(
  { db, config, events }: Uses<'db' | 'config' | 'events'>,
  episodeId: string,
  file: string,
  { size, modifiedMs, hash, marks }: FileState,
): void {
  if (!fileRow(db, episodeId))
    noteUpkeep(db, episodeId, { downloaded_at: new Date().toISOString() });
  db.run(
    'INSERT OR REPLACE INTO files (episode_id, path, size, modified_ms, hash, marks) VALUES (?, ?, ?, ?, ?, ?)',
    ...[episodeId, storedPath(config.downloadFolder, file), size, modifiedMs, hash, marks],
  );
  applyLength(db, hash);
  db.run('UPDATE episodes SET deleted_at = NULL, tidied_at = NULL WHERE id = ?', episodeId);
  db.run('DELETE FROM vanished_files WHERE episode_id = ?', episodeId);
  events.changed('library.changed');
}

/**
 * The episode is not downloaded again unless someone asks. What the user deletes leaves the players
 * too, unless it is pinned. What upkeep deletes stays on them.
 */
export function forgetFile(db: Database, episodeId: string, by: 'user' | 'upkeep'): void {
  const column = by === 'user' ? 'deleted_at' : 'tidied_at';
  db.transaction(() => {
    db.run('DELETE FROM files WHERE episode_id = ?', episodeId);
    db.run(`UPDATE episodes SET ${column} = ? WHERE id = ?`, new Date().toISOString(), episodeId);
  });
}

export function allFiles(db: Database): FileRow[] {
  return db.all('SELECT * FROM files');
}

export function totalFileBytes(db: Database): number {
  return db.column<number>('SELECT total(size) FROM files')[0] ?? 0;
}

/** Does nothing if the episode's path has changed since `row` was read. */
export function setFilePath(db: Database, row: FileRow, stored: string): void {
  const sql = 'UPDATE files SET path = ? WHERE episode_id = ? AND path = ?';
  db.run(sql, stored, row.episode_id, row.path);
}

/** Pins of episodes without a file would keep their copies on devices, which the user has agreed to clear. */
export function unsubscribeAndUnpin(db: Database, showId: string): void {
  db.transaction(() => {
    db.run('UPDATE shows SET subscribed = 0 WHERE id = ?', showId);
    db.run(
      `DELETE FROM episode_pins WHERE episode_id NOT IN (SELECT episode_id FROM files)
         AND episode_id IN (SELECT id FROM episodes WHERE show_id = ?)`,
      showId,
    );
  });
}
