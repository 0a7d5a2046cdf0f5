import { lstatSync, statSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import type { FileState } from '../../platform/files/fingerprint.ts';
import { isInside } from '../../platform/files/paths.ts';
import type { Services } from '../../platform/services.ts';
import { absolutePath, fileOf, fileRow } from '../../store/files.ts';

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

export function hasFile(services: Services, episodeId: string): boolean {
  const file = fileOf(services, episodeId);
  try {
    return file !== null && statSync(file).isFile();
  } catch {
    return false;
  }
}
