import path from 'node:path';
import { AppError } from '#shared/errors.ts';
import type { Database } from '../../platform/db/database.ts';
import { tryPaymentLock } from '../../platform/db/payment-lock.ts';
import type { Uses } from '../../platform/services.ts';
import { mergeLocalState } from '../../store/restore.ts';
import { copyDatabase, libraryFile, withScratch, writeBackup } from './create.ts';
import { unpack } from './unpack.ts';

/** Nothing changes before the backup has been checked, and the present library is kept aside. */
export function restoreBackup(
  services: Uses<'home' | 'config' | 'jobs'>,
  file: string,
  whileClosed: (work: () => Promise<void>) => Promise<void>,
  mergeExtras: (db: Database) => void,
): Promise<{ keptAside: string }> {
  const { config, home, jobs } = services;
  if (config.problem !== null) throw new AppError('invalid-config', config.problem);
  return withScratch(services, async (scratch) => {
    const staged = path.join(scratch, 'library.db');
    const settings = await jobs.run({ kind: 'backup', title: 'Checking the backup' }, (job) =>
      unpack(file, staged, job.signal),
    );
    const time = new Date().toISOString().replace(/[:.]/g, '-');
    const keptAside = path.join(home.folder, 'backups', `before-restore-${time}.db.gz`);
    await whileClosed(async () => {
      const lock = tryPaymentLock(home);
      if (!lock)
        throw new AppError('busy', 'Another Podferry is making a payment. Try again shortly.');
      try {
        await writeBackup(services, keptAside);
        mergeLocalState(staged, libraryFile(services), mergeExtras);
        await copyDatabase(staged, libraryFile(services));
        config.save(settings);
      } finally {
        lock.release();
      }
    });
    return { keptAside };
  });
}
