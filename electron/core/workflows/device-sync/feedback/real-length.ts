import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { lengthOf } from '../../../features/local-files/lengths.ts';
import { ProcessingCache } from '../../../features/processing/cache.ts';
import type { Uses } from '../../../platform/services.ts';
import type { DeviceStorage } from '../../../storage/device-storage.ts';
import { knownLength } from '../../../store/lengths.ts';
import type { OurFile } from './match.ts';

/**
 * The measured length of a file on a device. Its manifest entry may hold what a wrong header said,
 * and the library may have deleted the download or fetched another cut since.
 */
export async function realLengthOf(
  services: Uses<'home' | 'db' | 'config' | 'events' | 'workers'>,
  storage: DeviceStorage,
  { path, hash, size }: OurFile,
): Promise<number | null> {
  if (hash === undefined || size === undefined) return null;
  const known = knownLength(services.db, hash);
  if (known !== undefined) return known;
  const { folder, close } = await new ProcessingCache(services).workspace();
  try {
    if ((await storage.stat(path))?.kind !== 'file') return null;
    // ffmpeg may be needed, and it reads only local files.
    const file = join(folder, 'copy');
    await writeFile(file, storage.stream(path));
    // A copy that is cut short would seem to have been heard to its end.
    const found = await services.workers.run('fingerprint', { file, limit: size });
    return found.hash === hash ? await lengthOf(services, { file, hash }) : null;
  } catch {
    return null;
  } finally {
    await close();
  }
}
