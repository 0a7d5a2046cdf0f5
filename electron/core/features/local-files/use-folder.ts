import { stat } from 'node:fs/promises';
import { ifPresent } from '../../platform/failure.ts';
import type { Services } from '../../platform/services.ts';
import { absolutePath, type FileRow } from '../../store/files.ts';
import { hasMarker, lastMarkedFolder, markFolder } from './download-folder.ts';

/** Takes the user's word that the downloads folder is the real one, whatever it holds. */
export async function useFolderAsItIs(services: Services): Promise<void> {
  const { db, config, events } = services;
  const folder = config.downloadFolder;
  const previous = lastMarkedFolder(services) ?? folder;
  // After an edit of config.json the episodes are still in the previous folder, and play from there.
  if (previous !== folder && (await hasMarker(previous).catch(() => false))) {
    for (const row of db.all<FileRow>('SELECT episode_id, path FROM files')) {
      const old = absolutePath(previous, row.path);
      if ((await ifPresent(stat(absolutePath(folder, row.path)))) || !(await ifPresent(stat(old))))
        continue;
      db.run('UPDATE files SET path = @old WHERE episode_id = @episode_id AND path = @path', {
        ...row,
        old,
      });
    }
  }
  await markFolder(services, folder);
  events.changed('downloads.changed', 'library.changed');
}
