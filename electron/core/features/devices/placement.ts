import * as fs from 'node:fs/promises';
import { AppError } from '#shared/errors.ts';
import { isInside, realPathSoFar } from '../../platform/files/paths.ts';
import type { Services } from '../../platform/services.ts';
import type { Reader } from '../../storage/volumes/timed-reads.ts';

/** A sync there could take the library's own files for foreign ones. */
export async function checkApartFromLibrary(
  { home, config }: Services,
  root: string,
): Promise<void> {
  const guarded = {
    "Podferry's home folder": home.folder,
    'the downloads folder': config.downloadFolder,
  };
  for (const [name, folder] of Object.entries(guarded)) {
    const real = await realPathSoFar(folder);
    const relation = isInside(root, real) ? 'lies inside' : isInside(real, root) && 'contains';
    if (!relation) continue;
    throw new AppError(
      'unsafe-device',
      `${root} cannot be a device: it ${relation} ${name}, ${real}.`,
    );
  }
}

export interface Space {
  totalBytes: number;
  freeBytes: number;
}

/** Null where the file system does not tell. */
export async function spaceOf(root: string, reader: Reader = fs): Promise<Space | null> {
  const stats = await reader.statfs(root).catch(() => null);
  if (!stats?.blocks) return null;
  return { totalBytes: stats.blocks * stats.bsize, freeBytes: stats.bavail * stats.bsize };
}
