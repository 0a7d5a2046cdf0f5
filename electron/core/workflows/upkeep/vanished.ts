import path from 'node:path';
import type { UpkeepAction } from '#shared/contract/upkeep.ts';
import { folderProblem } from '../../features/local-files/download-folder.ts';
import { ifPresent } from '../../platform/failure.ts';
import { userDisk } from '../../platform/files/user-disk.ts';
import type { Uses } from '../../platform/services.ts';
import * as vanishedStore from '../../store/downloads/vanished.ts';
import type { NamedRow } from '../../store/downloads/vanished.ts';
import { absolutePath, recordFile } from '../../store/files.ts';
import { actionOn } from './plan.ts';

type Needs = Uses<'home' | 'db' | 'config' | 'events'>;

/** For files outside the downloads folder, where no marker tells whether the disk is mounted. */
async function hasContent(folder: string): Promise<boolean> {
  return (await userDisk.readdir(folder).catch(() => [])).some((name) => !name.startsWith('.'));
}

/** Sets the records of missing files aside, and takes back those whose files have returned. */
export async function noticeVanished(services: Needs, dryRun: boolean): Promise<UpkeepAction[]> {
  const { db, config, events } = services;
  const folder = config.downloadFolder;
  const actions: UpkeepAction[] = [];
  const report = (kind: UpkeepAction['kind'], reason: string, row: NamedRow): number =>
    actions.push(actionOn({ ...row, id: row.episode_id }, kind, reason));

  for (const row of vanishedStore.namedRows(db, 'vanished_files')) {
    const file = absolutePath(folder, row.path);
    if ((await userDisk.stat(file).catch(() => null))?.size !== row.size) continue;
    if (vanishedStore.isReplaced(db, row)) continue;
    if (!dryRun)
      recordFile(services, row.episode_id, file, { ...row, modifiedMs: row.modified_ms });
    report('returned', 'its file is back', row);
  }
  const missing: NamedRow[] = [];
  for (const row of vanishedStore.namedRows(db, 'files')) {
    const file = absolutePath(folder, row.path);
    // Any other failure, such as a dead network share, says nothing about the file.
    if ((await ifPresent(userDisk.stat(file)).catch(() => 'unknown')) !== null) continue;
    if (!path.isAbsolute(row.path) || (await hasContent(path.dirname(file)))) missing.push(row);
  }
  // The disk may have been unmounted, or the setting changed, while its files were looked for.
  if ((await folderProblem(services)) !== null || folder !== config.downloadFolder) return actions;
  if (!dryRun && missing.length > 0) events.changed('library.changed', 'devices.changed');
  for (const row of missing)
    if (dryRun || vanishedStore.setAside(db, row)) report('vanished', 'its file is gone', row);
  return actions;
}
