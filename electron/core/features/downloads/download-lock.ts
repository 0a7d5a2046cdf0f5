import { existsSync, readdirSync, rmSync } from 'node:fs';
import path from 'node:path';
import { tryLock, type Lock } from '../../platform/db/lock.ts';
import type { Services } from '../../platform/services.ts';
import * as folderStore from '../../store/downloads/folder.ts';
import * as queue from '../../store/downloads/queue.ts';
import { stagingFile } from '../local-files/place-file.ts';
import { partialFile, partialFolder } from './partial-files.ts';

/** Starts the id under which a file that is being imported is locked and staged. */
export const IMPORT_PREFIX = 'import-';

/**
 * The right to an episode's partial file. Releasing it clears up after a download that has left
 * the list. Lock files come and go inside transactions, so that nobody locks one that is going.
 */
export function tryDownloadLock(services: Services, episodeId: string): Lock | null {
  const { db, log } = services;
  const file = path.join(partialFolder(services), `${episodeId}.lock`);
  const lock = db.transaction(() => tryLock(file));
  if (lock === null) return null;
  return {
    release() {
      try {
        db.transaction(() => {
          lock.release();
          if (!queue.find(db, episodeId)) discardWork(services, episodeId);
          rmSync(file, { force: true });
        });
      } catch (error) {
        lock.release();
        log('Clearing up after a download failed', error);
      }
    },
  };
}

/** Removes what downloads that have left the list, and killed imports, left behind. */
export function clearLeftovers(services: Services): void {
  const folder = partialFolder(services);
  const listed = new Set(queue.episodeIds(services.db, 'all'));
  for (const name of existsSync(folder) ? readdirSync(folder) : []) {
    const id = path.parse(name).name;
    if (!listed.has(id)) tryDownloadLock(services, id)?.release();
  }
}

function discardWork(services: Services, episodeId: string): void {
  rmSync(partialFile(services, episodeId), { force: true });
  const folders = folderStore.showFolders(
    services.db,
    episodeId.startsWith(IMPORT_PREFIX) ? null : episodeId,
  );
  for (const name of [...folders, '']) {
    const folder = path.join(services.config.downloadFolder, name);
    rmSync(stagingFile(folder, episodeId), { force: true });
  }
}
