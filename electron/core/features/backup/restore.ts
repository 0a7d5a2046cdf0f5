import path from 'node:path';
import { AppError } from '#shared/errors.ts';
import { Database } from '../../platform/db/database.ts';
import { tryPaymentLock } from '../../platform/db/payment-lock.ts';
import type { Services } from '../../platform/services.ts';
import { copyDatabase, libraryFile, withScratch, writeBackup } from './create.ts';
import { KEEP_PAYMENTS } from './keep-payments.ts';
import { unpack } from './unpack.ts';

/** Nothing changes before the backup has proved sound, and the present library is kept aside. */
export function restoreBackup(
  services: Services,
  file: string,
  whileClosed: (work: () => Promise<void>) => Promise<void>,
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
        fitToThisDisk(staged, libraryFile(services));
        await copyDatabase(staged, libraryFile(services));
        config.save(settings);
      } finally {
        lock.release();
      }
    });
    return { keptAside };
  });
}

/** A backup holds no audio, so the present library knows better where the files are. */
function fitToThisDisk(staged: string, present: string): void {
  const db = new Database(staged);
  try {
    db.run('ATTACH ? AS present', present);
    db.open().exec(`
      DELETE FROM main.downloads;
      DELETE FROM main.old_copies;
      DELETE FROM main.marked_folder;
      INSERT INTO main.marked_folder SELECT * FROM present.marked_folder;
      DELETE FROM main.files WHERE path IN (
        SELECT path FROM present.files p WHERE p.hash != main.files.hash);
      INSERT OR REPLACE INTO main.files
        SELECT * FROM present.files WHERE episode_id IN (SELECT id FROM main.episodes);
      INSERT OR REPLACE INTO main.episode_upkeep
        SELECT * FROM present.episode_upkeep WHERE episode_id IN (SELECT id FROM main.episodes);
      UPDATE main.episodes SET deleted_at = NULL, tidied_at = NULL
        WHERE id IN (SELECT episode_id FROM main.files);
      INSERT INTO main.upkeep_hold VALUES (datetime());`);
    db.open().exec(KEEP_PAYMENTS);
  } finally {
    db.close();
  }
}
