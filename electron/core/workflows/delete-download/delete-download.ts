import path from 'node:path';
import type { channels, Handlers } from '#shared/contract/index.ts';
import type { Downloads } from '../../features/downloads/downloads.ts';
import { requireDownloadFolder } from '../../features/local-files/download-folder.ts';
import { runFileCommand } from '../../features/local-files/file-command.ts';
import { ifPresent } from '../../platform/failure.ts';
import { isInside } from '../../platform/files/paths.ts';
import { userDisk } from '../../platform/files/user-disk.ts';
import type { Uses } from '../../platform/services.ts';
import * as queue from '../../store/downloads/queue.ts';
import { idsOfShow } from '../../store/episodes.ts';
import { fileOf, forgetFile, unsubscribeAndUnpin } from '../../store/files.ts';
import { showRow } from '../../store/shows.ts';

type Needs = Uses<'home' | 'db' | 'config' | 'events' | 'log'>;
type DeleteChannels = Pick<typeof channels, 'downloads.deleteFiles' | 'shows.unsubscribe'>;

export function deleteDownloadHandlers(
  services: Needs,
  downloads: Downloads,
): Handlers<DeleteChannels> {
  const { db, events } = services;
  async function deleteAll(episodeIds: readonly string[]): Promise<number> {
    let deleted = 0;
    for (const id of episodeIds) if (await deleteFile(services, id, 'user')) deleted += 1;
    return deleted;
  }
  return {
    'downloads.deleteFiles': async ({ episodeIds }) => {
      await downloads.cancel(episodeIds);
      return { deletedFiles: await deleteAll(episodeIds) };
    },
    'shows.unsubscribe': async ({ showId, deleteFiles }) => {
      const { id } = showRow(db, showId);
      const episodeIds = idsOfShow(db, id);
      await downloads.cancel(episodeIds);
      const deletedFiles = deleteFiles ? await deleteAll(episodeIds) : 0;
      unsubscribeAndUnpin(db, id);
      events.changed('library.changed', 'devices.changed');
      return { deletedFiles };
    },
  };
}

/** Also drops a queued download of a newer copy. False if there was no file to delete. */
export function deleteForUpkeep(services: Needs, episodeId: string): Promise<boolean> {
  queue.remove(services.db, episodeId);
  return deleteFile(services, episodeId, 'upkeep');
}

/** The episode's pins stay. `forgetFile` says what becomes of its copies on devices. */
async function deleteFile(
  services: Needs,
  episodeId: string,
  by: 'user' | 'upkeep',
): Promise<boolean> {
  const { db, config, events } = services;
  const file = fileOf(services, episodeId);
  if (file === null) return false;
  // If the disk is unplugged, the file would stay on it while the library forgot about it.
  if (isInside(file, config.downloadFolder)) await requireDownloadFolder(services);
  const wasThere = (await ifPresent(userDisk.rm(file))) !== null;
  forgetFile(db, episodeId, by);
  events.changed('library.changed', 'devices.changed');
  const folder = path.dirname(file);
  // Fails, as it should, while anything else is in the folder.
  if (path.dirname(folder) === config.downloadFolder)
    await userDisk.rmdir(folder).catch(() => undefined);
  if (wasThere) await runFileCommand(services, 'deleted', episodeId, file);
  return wasThere;
}
