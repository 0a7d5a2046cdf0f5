import { ifPresent } from '../../platform/failure.ts';
import { userDisk } from '../../platform/files/user-disk.ts';
import type { Uses } from '../../platform/services.ts';
import * as folderStore from '../../store/downloads/folder.ts';
import { absolutePath, allFiles, setFilePath } from '../../store/files.ts';
import { hasMarker, markFolder } from './download-folder.ts';

/** Takes the user's word that the downloads folder is the real one, whatever it holds. */
export async function useFolderAsItIs(services: Uses<'db' | 'config' | 'events'>): Promise<void> {
  const { db, config, events } = services;
  const folder = config.downloadFolder;
  const previous = folderStore.lastMarked(db) ?? folder;
  // After an edit of config.json the episodes are still in the previous folder, and play from there.
  if (previous !== folder && (await hasMarker(previous).catch(() => false))) {
    for (const row of allFiles(db)) {
      const old = absolutePath(previous, row.path);
      if (
        (await ifPresent(userDisk.stat(absolutePath(folder, row.path)))) ||
        !(await ifPresent(userDisk.stat(old)))
      )
        continue;
      setFilePath(db, row, old);
    }
  }
  await markFolder(services, folder);
  events.changed('downloads.changed', 'library.changed');
}
