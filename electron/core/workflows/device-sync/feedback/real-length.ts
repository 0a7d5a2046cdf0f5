import { lengthOf } from '../../../features/local-files/lengths.ts';
import type { Services } from '../../../platform/services.ts';
import type { DeviceDisk } from '../../../storage/folder/folder-storage.ts';
import { knownLength } from '../../../store/lengths.ts';
import type { OurFile } from './match.ts';

/**
 * The measured length of a file on a device. Its manifest entry may hold what a wrong header said,
 * and the library may have deleted the download or fetched another cut since.
 */
export async function realLengthOf(
  services: Services,
  disk: DeviceDisk,
  { path, hash, size }: OurFile,
): Promise<number | null> {
  if (hash === undefined || size === undefined) return null;
  const known = knownLength(services.db, hash);
  if (known !== undefined) return known;
  try {
    if (!(await disk.stat(path))?.isFile()) return null;
    const file = disk.absolute(path);
    // A copy that is cut short would seem to have been heard to its end.
    const found = await services.workers.run('fingerprint', { file, limit: size });
    return found.hash === hash ? await lengthOf(services, { file, hash }) : null;
  } catch {
    return null;
  }
}
