import path from 'node:path';
import type { backupChannels } from '#shared/contract/backup.ts';
import type { Handlers } from '#shared/contract/index.ts';
import { requireDesktop } from '../../platform/host.ts';
import type { Uses } from '../../platform/services.ts';

type Needs = Uses<'home' | 'host' | 'db' | 'config' | 'jobs'>;

export const BACKUP_ROUTE = 'media/backup';

/** Where the latest backup waits for a browser to download it. */
export const offeredBackup = ({ home }: Uses<'home'>): string =>
  path.join(home.folder, 'cache', 'backup.db.gz');

export function backupHandlers(services: Needs): Handlers<typeof backupChannels> {
  const { db, host, jobs } = services;
  return {
    'backup.choose': () => requireDesktop(host).chooseFileToOpen('Restore a backup'),
    'backup.create': async () => {
      const name = `podferry-${new Date().toISOString().slice(0, 10)}.db.gz`;
      const file = host.desktop
        ? await host.desktop.chooseFileToSave(name)
        : offeredBackup(services);
      if (file === null) return null;
      db.open();
      await jobs.run({ kind: 'backup', title: 'Backing up' }, async ({ signal }) =>
        (await import('./create.ts')).writeBackup(services, file, signal),
      );
      return host.desktop ? { name: file, address: null } : { name, address: BACKUP_ROUTE };
    },
  };
}
