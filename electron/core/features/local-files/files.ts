import { lstatSync, statSync } from 'node:fs';
import { rm, rmdir, stat } from 'node:fs/promises';
import path from 'node:path';
import { ifPresent } from '../../platform/failure.ts';
import type { FileState } from '../../platform/files/fingerprint.ts';
import { isInside } from '../../platform/files/paths.ts';
import type { Services } from '../../platform/services.ts';
import { absolutePath, fileOf, fileRow, forgetFile } from '../../store/files.ts';
import { requireDownloadFolder } from './download-folder.ts';
import { runFileCommand } from './file-command.ts';

/** Whether the episode's file is in the downloads folder, just as Podferry left it. */
export function isUntouched({ db, config }: Services, episodeId: string): boolean {
  const row = fileRow(db, episodeId);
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
    forgetFile(db, id, by);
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

export function hasFile(services: Services, episodeId: string): boolean {
  const file = fileOf(services, episodeId);
  try {
    return file !== null && statSync(file).isFile();
  } catch {
    return false;
  }
}
