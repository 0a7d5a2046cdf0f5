import { lstatSync } from 'node:fs';
import { rm, rmdir, stat } from 'node:fs/promises';
import path from 'node:path';
import { ifPresent } from '../../platform/failure.ts';
import type { Fingerprint } from '../../platform/files/fingerprint.ts';
import { isInside } from '../../platform/files/paths.ts';
import type { Services } from '../../platform/services.ts';
import { noteUpkeep } from '../../store/upkeep-rules.ts';
import { requireDownloadFolder } from './download-folder.ts';
import { runFileCommand } from './file-command.ts';
import { applyLength } from './lengths.ts';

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

/** Whether the episode's file is in the downloads folder, just as Podferry left it. */
export function isUntouched({ db, config }: Services, episodeId: string): boolean {
  const row = db.get<FileRow>('SELECT * FROM files WHERE episode_id = ?', episodeId);
  if (!row) return false;
  const file = absolutePath(config.downloadFolder, row.path);
  if (!isInside(file, config.downloadFolder)) return false;
  const stats = lstatSync(file, { throwIfNoEntry: false });
  return stats?.size === row.size && stats.mtimeMs === row.modified_ms;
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
  const known = 'SELECT 1 FROM files WHERE episode_id = ?';
  if (!db.get(known, episodeId))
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
 * Returns how many files were deleted. Their episodes are not fetched again unless asked for.
 * What the user deletes leaves the players too, unless it is pinned; what upkeep deletes stays.
 */
export async function deleteFiles(
  services: Services,
  episodeIds: readonly string[],
  by: 'user' | 'upkeep' = 'user',
): Promise<number> {
  const { db, config, events } = services;
  let deleted = 0;
  for (const id of episodeIds) {
    const file = fileOf(services, id);
    if (file === null) continue;
    // On a disk that is away the file would stay, with nothing to say whose it is.
    if (isInside(file, config.downloadFolder)) await requireDownloadFolder(services);
    const wasThere = (await ifPresent(rm(file))) !== null;
    db.transaction(() => {
      db.run('DELETE FROM files WHERE episode_id = ?', id);
      const column = by === 'user' ? 'deleted_at' : 'tidied_at';
      db.run(`UPDATE episodes SET ${column} = ? WHERE id = ?`, new Date().toISOString(), id);
    });
    events.changed('library.changed', 'devices.changed');
    const folder = path.dirname(file);
    // Fails, as it should, while anything else is in the folder.
    if (path.dirname(folder) === config.downloadFolder) await rmdir(folder).catch(() => undefined);
    if (!wasThere) continue;
    deleted += 1;
    await runFileCommand(services, 'deleted', id, file);
  }
  return deleted;
}
