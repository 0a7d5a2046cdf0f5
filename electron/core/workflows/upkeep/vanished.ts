import { readdir, stat } from 'node:fs/promises';
import path from 'node:path';
import type { UpkeepAction } from '#shared/contract/upkeep.ts';
import { folderProblem } from '../../features/local-files/download-folder.ts';
import { ifPresent } from '../../platform/failure.ts';
import type { Services } from '../../platform/services.ts';
import { absolutePath, recordFile, type FileRow } from '../../store/files.ts';

type NamedRow = FileRow & Pick<UpkeepAction, 'title' | 'podcastTitle'>;

/** For files outside the downloads folder, where no marker tells whether the disk is mounted. */
async function hasContent(folder: string): Promise<boolean> {
  return (await readdir(folder).catch(() => [])).some((name) => !name.startsWith('.'));
}

/** Sets the records of missing files aside, and takes back those whose files have returned. */
export async function noticeVanished(services: Services, dryRun: boolean): Promise<UpkeepAction[]> {
  const { db, config } = services;
  const folder = config.downloadFolder;
  const actions: UpkeepAction[] = [];
  const tell = (kind: UpkeepAction['kind'], reason: string, row: NamedRow): number =>
    actions.push({
      kind,
      episodeId: row.episode_id,
      title: row.title,
      podcastTitle: row.podcastTitle,
      reason,
    });
  const rowsOf = (table: string): NamedRow[] =>
    db.all(`SELECT f.*, e.title, s.title AS podcastTitle FROM ${table} f
      JOIN episodes e ON e.id = f.episode_id JOIN shows s ON s.id = e.show_id`);

  for (const row of rowsOf('vanished_files')) {
    const file = absolutePath(folder, row.path);
    if ((await stat(file).catch(() => null))?.size !== row.size) continue;
    if (db.get('SELECT 1 FROM files WHERE path = ? OR episode_id = ?', row.path, row.episode_id))
      continue;
    if (!dryRun)
      recordFile(services, row.episode_id, file, { ...row, modifiedMs: row.modified_ms });
    tell('returned', 'its file is back', row);
  }
  const missing: NamedRow[] = [];
  for (const row of rowsOf('files')) {
    const file = absolutePath(folder, row.path);
    // Any other failure, such as a dead network share, says nothing about the file.
    if ((await ifPresent(stat(file)).catch(() => 'unknown')) !== null) continue;
    if (!path.isAbsolute(row.path) || (await hasContent(path.dirname(file)))) missing.push(row);
  }
  // The disk may have been unmounted, or the setting changed, while its files were looked for.
  if ((await folderProblem(services)) !== null || folder !== config.downloadFolder) return actions;
  for (const row of missing)
    if (dryRun || setAside(services, row)) tell('vanished', 'its file is gone', row);
  return actions;
}

/** False if the file was moved, deleted or downloaded again by Podferry meanwhile. */
function setAside({ db, events }: Services, row: FileRow): boolean {
  const same = 'episode_id = @episode_id AND path = @path AND modified_ms = @modified_ms';
  events.changed('library.changed', 'devices.changed');
  return db.transaction(() => {
    const copy = `INSERT OR REPLACE INTO vanished_files
      SELECT episode_id, path, size, modified_ms, hash, marks FROM files WHERE ${same}`;
    if (db.run(copy, row) === 0) return false;
    db.run('DELETE FROM files WHERE episode_id = ?', row.episode_id);
    const now = new Date().toISOString();
    db.run('UPDATE episodes SET tidied_at = ? WHERE id = ?', now, row.episode_id);
    return true;
  });
}
