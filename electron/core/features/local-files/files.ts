import { isDeepStrictEqual } from 'node:util';
import { ifPresent } from '../../platform/failure.ts';
import type { FileState } from '../../platform/files/fingerprint.ts';
import { isInside } from '../../platform/files/paths.ts';
import { userDisk } from '../../platform/files/user-disk.ts';
import { flatMapInSlices } from '../../platform/jobs/in-slices.ts';
import type { Uses } from '../../platform/services.ts';
import { absolutePath, fileOf, fileRow, type FileRow } from '../../store/files.ts';

type Needs = Uses<'db' | 'config'>;

/** Whether the episode's file is in the downloads folder, just as Podferry left it. */
export async function isUntouched({ db, config }: Needs, episodeId: string): Promise<boolean> {
  const row = fileRow(db, episodeId);
  if (!row) return false;
  const file = absolutePath(config.downloadFolder, row.path);
  if (!isInside(file, config.downloadFolder)) return false;
  const stats = await ifPresent(userDisk.lstat(file));
  return stats?.size === row.size && stats.mtimeMs === row.modified_ms;
}

export async function measureFile(
  { workers }: Uses<'workers'>,
  file: string,
  signal?: AbortSignal,
): Promise<FileState> {
  const { mtimeMs } = await userDisk.stat(file);
  return { ...(await workers.run('fingerprint', { file }, signal)), modifiedMs: mtimeMs };
}

/** Null for anything but a file that can be reached. */
export async function sizeOnDisk(file: string): Promise<number | null> {
  const stats = await userDisk.stat(file).catch(() => null);
  return stats?.isFile() ? stats.size : null;
}

export async function hasFile(services: Needs, episodeId: string): Promise<boolean> {
  const file = fileOf(services, episodeId);
  return file !== null && (await sizeOnDisk(file)) !== null;
}

/**
 * Looks for the episodes' files, and returns a test that a transaction can use without waiting for
 * the disk. A file that has been recorded since the look counts as present.
 */
export async function findMissing(
  { db, config }: Needs,
  episodeIds: readonly string[],
): Promise<(episodeId: string) => boolean> {
  const folder = config.downloadFolder;
  const rows = episodeIds.flatMap((id) => fileRow(db, id) ?? []);
  const missing = new Map<string, FileRow>();
  await flatMapInSlices(rows, async (row) => {
    const size = await sizeOnDisk(absolutePath(folder, row.path));
    if (size === null) missing.set(row.episode_id, row);
  });
  return (episodeId) => {
    const row = fileRow(db, episodeId);
    return row === undefined || isDeepStrictEqual(row, missing.get(episodeId));
  };
}
