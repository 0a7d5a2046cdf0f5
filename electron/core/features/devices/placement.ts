import { AppError } from '#shared/errors.ts';
import { isInside } from '../../platform/files/paths.ts';
import { userDisk } from '../../platform/files/user-disk.ts';
import type { Uses } from '../../platform/services.ts';

/** A sync there could take the library's own files for foreign ones. */
export async function checkApartFromLibrary(
  { home, config }: Uses<'home' | 'config'>,
  root: string,
): Promise<void> {
  const guarded = {
    "Podferry's home folder": home.folder,
    'the downloads folder': config.downloadFolder,
  };
  for (const [name, folder] of Object.entries(guarded)) {
    const real = await userDisk.realPathSoFar(folder);
    const relation = isInside(root, real) ? 'lies inside' : isInside(real, root) && 'contains';
    if (!relation) continue;
    throw new AppError(
      'unsafe-device',
      `${root} cannot be a device: it ${relation} ${name}, ${real}.`,
    );
  }
}
