import { rm, utimes, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { AppError } from '#shared/errors.ts';
import { safeName } from '#shared/naming/safe-name.ts';
import { measureFile } from '../../../features/local-files/files.ts';
import { toFailure } from '../../../platform/failure.ts';
import { makeFolder } from '../../../platform/files/make-folder.ts';
import { renameFile } from '../../../platform/files/rename.ts';
import type { JobContext } from '../../../platform/jobs/jobs.ts';
import type { Uses } from '../../../platform/services.ts';
import type { Inventory } from '../../../sync/inventory.ts';
import { isSystemPath } from './sounds.ts';

/** Copies every file of a card into the home folder, and compares each. Returns the backup's folder. */
export async function backUpCard(
  services: Uses<'home' | 'workers'>,
  card: string,
  { inspector: { storage }, files: all }: Inventory,
  job: JobContext,
): Promise<string> {
  const stamp = new Date().toISOString().replaceAll(':', '-');
  const folder = path.join(
    services.home.folder,
    'backups',
    safeName(path.basename(card) || 'card', ` ${stamp}`),
  );
  const unfinished = `${folder}.unfinished`;
  const files = all.filter((file) => file.kind !== 'other' && !isSystemPath(file.path));
  try {
    for (const [at, file] of files.entries()) {
      job.signal.throwIfAborted();
      job.progress(at / files.length, `Backing up ${at + 1} of ${files.length}`);
      const copy = path.join(unfinished, file.path);
      await makeFolder(path.dirname(copy));
      await writeFile(copy, storage.stream(file.path), { flag: 'wx', flush: true });
      await utimes(copy, new Date(), new Date(file.modifiedMs));
      const [original, saved] = await Promise.all([
        storage.fingerprint(file.path, {}, job.signal),
        measureFile(services, copy, job.signal),
      ]);
      if (original.hash !== saved.hash)
        throw new AppError('disk', `${file.path} reads differently each time.`);
    }
    await renameFile(unfinished, folder);
    return folder;
  } catch (error) {
    await rm(unfinished, { recursive: true, force: true }).catch(() => undefined);
    const { code, message } = toFailure(error);
    throw new AppError(code, `The backup did not succeed, so the card is unchanged. ${message}`);
  }
}
