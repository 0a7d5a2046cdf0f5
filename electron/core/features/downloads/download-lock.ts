import { rmSync } from 'node:fs';
import path from 'node:path';
import { tryLock } from '../../platform/db/lock.ts';
import { userDisk } from '../../platform/files/user-disk.ts';
import type { Uses } from '../../platform/services.ts';
import * as folderStore from '../../store/downloads/folder.ts';
import * as queue from '../../store/downloads/queue.ts';
import { stagingFile } from '../local-files/place-file.ts';
import { begunIds, partialFile, partialFolder } from './partial-files.ts';

type Needs = Uses<'home' | 'db' | 'config' | 'log'>;

/** Starts the id under which a file that is being imported is locked and staged. */
export const IMPORT_PREFIX = 'import-';

export interface DownloadLock {
  /** Also clears up after a download that has left the queue. It never rejects. */
  release: () => Promise<void>;
}

/**
 * The right to an episode's partial and staging files. Lock files are made and removed inside
 * transactions, so that nobody locks a file that is being removed.
 */
export function tryDownloadLock(services: Needs, episodeId: string): DownloadLock | null {
  const { db, log } = services;
  const file = path.join(partialFolder(services), `${episodeId}.lock`);
  const lock = db.transaction(() => tryLock(file));
  if (lock === null) return null;
  return {
    async release() {
      try {
        const isOver = !queue.find(db, episodeId);
        if (isOver) await removeStagingFiles(services, episodeId);
        db.transaction(() => {
          lock.release();
          if (isOver && !queue.find(db, episodeId))
            rmSync(partialFile(services, episodeId), { force: true });
          rmSync(file, { force: true });
        });
      } catch (error) {
        lock.release();
        log('Clearing up after a download failed', error);
      }
    },
  };
}

/** Removes the files that finished or cancelled downloads, and killed imports, left behind. */
export async function clearLeftovers(services: Needs): Promise<void> {
  const queued = new Set(queue.episodeIds(services.db, 'all'));
  for (const id of begunIds(services))
    if (!queued.has(id)) await tryDownloadLock(services, id)?.release();
}

async function removeStagingFiles(services: Needs, episodeId: string): Promise<void> {
  const owner = episodeId.startsWith(IMPORT_PREFIX) ? null : episodeId;
  for (const name of [...folderStore.showFolders(services.db, owner), '']) {
    const folder = path.join(services.config.downloadFolder, name);
    await userDisk.rm(stagingFile(folder, episodeId), { force: true });
  }
}
