import { rm, rmdir, stat } from 'node:fs/promises';
import path from 'node:path';
import { ifPresent } from '../failure.ts';
import type { Fingerprint } from '../files/fingerprint.ts';
import { isInside } from '../files/paths.ts';
import type { Services } from '../services.ts';

export interface FileRow extends Fingerprint {
  episode_id: string;
  path: string;
  modified_ms: number;
}

/** A file's content as of a modification time. */
export interface FileState extends Fingerprint {
  modifiedMs: number;
}

export function absolutePath(downloadFolder: string, stored: string): string {
  return path.resolve(downloadFolder, stored);
}

/** Relative where possible, so that a library still works after its folder has moved. */
export function storedPath(downloadFolder: string, file: string): string {
  if (!isInside(file, downloadFolder)) return file;
  return path.relative(downloadFolder, file).split(path.sep).join('/');
}

export function fileOf({ db, config }: Services, episodeId: string): string | null {
  const [stored] = db.column<string>('SELECT path FROM files WHERE episode_id = ?', episodeId);
  return stored === undefined ? null : absolutePath(config.downloadFolder, stored);
}

export async function measureFile(
  { workers }: Services,
  file: string,
  signal?: AbortSignal,
): Promise<FileState> {
  const { mtimeMs } = await stat(file);
  return { ...(await workers.run('fingerprint', { file }, signal)), modifiedMs: mtimeMs };
}

/** Makes `file` the episode's audio. */
export function recordFile(
  { db, config, events }: Services,
  episodeId: string,
  file: string,
  { size, modifiedMs, hash, marks }: FileState,
): void {
  db.run(
    'INSERT OR REPLACE INTO files (episode_id, path, size, modified_ms, hash, marks) VALUES (?, ?, ?, ?, ?, ?)',
    ...[episodeId, storedPath(config.downloadFolder, file), size, modifiedMs, hash, marks],
  );
  db.run('UPDATE episodes SET deleted_at = NULL WHERE id = ?', episodeId);
  events.changed('library.changed');
}

/** Returns how many files were deleted. Their episodes are not fetched again unless asked for. */
export async function deleteFiles(
  services: Services,
  episodeIds: readonly string[],
): Promise<number> {
  const { db, config, events } = services;
  let deleted = 0;
  for (const id of episodeIds) {
    const file = fileOf(services, id);
    if (file === null) continue;
    if ((await ifPresent(rm(file))) !== null) deleted += 1;
    db.transaction(() => {
      db.run('DELETE FROM files WHERE episode_id = ?', id);
      db.run('DELETE FROM episode_pins WHERE episode_id = ?', id);
      db.run('UPDATE episodes SET deleted_at = ? WHERE id = ?', new Date().toISOString(), id);
    });
    events.changed('library.changed', 'devices.changed');
    const folder = path.dirname(file);
    // Fails, as it should, while anything else is in the folder.
    if (path.dirname(folder) === config.downloadFolder) await rmdir(folder).catch(() => undefined);
  }
  return deleted;
}
