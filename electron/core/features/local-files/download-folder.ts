import { readdir, rm, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { AppError } from '#shared/errors.ts';
import { ifPresent, toFailure } from '../../platform/failure.ts';
import { flushFolder } from '../../platform/files/flush.ts';
import { makeFolder } from '../../platform/files/make-folder.ts';
import type { Services } from '../../platform/services.ts';

/** A disk that is not mounted leaves no folder, or an empty one. This file tells the real folder. */
const MARKER = '.podferry-downloads';
const MARKER_TEXT =
  'Podferry keeps its downloads here. Without this file, it takes the disk to be unplugged.\n';

export class FolderUnavailable extends AppError {
  constructor(message: string) {
    super('disk', message);
  }
}

/** `unmarked` is evidently the real folder. `new` has never held a download, and may not exist yet. */
type FolderState = 'marked' | 'unmarked' | 'new' | FolderUnavailable;

export async function hasMarker(folder: string): Promise<boolean> {
  return (await ifPresent(stat(path.join(folder, MARKER)))) !== null;
}

export function lastMarkedFolder({ db }: Services): string | undefined {
  return db.column<string>('SELECT path FROM marked_folder')[0];
}

export async function markFolder(services: Services, folder: string): Promise<void> {
  if (!(await hasMarker(folder))) {
    await makeFolder(folder);
    await writeFile(path.join(folder, MARKER), MARKER_TEXT, { flush: true });
    await flushFolder(folder);
  }
  if (lastMarkedFolder(services) === folder) return;
  services.db.run('INSERT OR REPLACE INTO marked_folder (rowid, path) VALUES (1, ?)', folder);
}

export function unmarkFolder(folder: string): Promise<void> {
  return rm(path.join(folder, MARKER), { force: true });
}

/** Why nothing may be written to the downloads folder or counted as gone from it. It changes nothing. */
export async function folderProblem(services: Services): Promise<string | null> {
  const state = await inspect(services, services.config.downloadFolder);
  return state instanceof FolderUnavailable ? state.message : null;
}

/** Like `folderProblem`, and gives the real folder its marker. A read-only disk goes without. */
export async function checkDownloadFolder(services: Services): Promise<string | null> {
  const folder = services.config.downloadFolder;
  const state = await inspect(services, folder);
  if (state instanceof FolderUnavailable) return state.message;
  if (state !== 'new') await markFolder(services, folder).catch(() => undefined);
  return null;
}

/** Comes before every change in the folder. */
export async function requireDownloadFolder(services: Services): Promise<string> {
  const folder = services.config.downloadFolder;
  const state = await inspect(services, folder);
  if (state instanceof FolderUnavailable) throw state;
  if (state !== 'marked' || lastMarkedFolder(services) !== folder)
    await markFolder(services, folder);
  return folder;
}

async function inspect(services: Services, folder: string): Promise<FolderState> {
  const unavailable = (why: string): FolderUnavailable =>
    new FolderUnavailable(
      `The downloads folder ${folder} ${why}. Connect its disk. Downloads wait until the folder is back.`,
    );
  // Asked first, since a parallel download may mark the folder while this one looks.
  const isUnused = isNew(services, folder);
  try {
    if (await hasMarker(folder)) return 'marked';
    if (isUnused) return 'new';
    const names = await ifPresent(readdir(folder));
    if (names === null) return unavailable('is missing');
    if (names.every((name) => name.startsWith('.'))) return unavailable('is empty');
    if (await holdsOurFiles(services, folder, new Set(names))) return 'unmarked';
    return unavailable(`lacks its marker file ${MARKER}, and does not hold your downloads`);
  } catch (error) {
    return unavailable(`cannot be read (${toFailure(error).message.replace(/\.$|: .*/, '')})`);
  }
}

/** A folder that the user chose, and that has been emptied since, may as well be a mount point. */
function isNew(services: Services, folder: string): boolean {
  const { db, home } = services;
  if (lastMarkedFolder(services) === folder || db.get('SELECT 1 FROM files')) return false;
  const hasDownloaded = db.get('SELECT 1 FROM episode_upkeep WHERE downloaded_at NOT NULL');
  return (
    !hasDownloaded || (folder === home.defaultDownloads && !db.get('SELECT 1 FROM vanished_files'))
  );
}

/**
 * Versions before the marker downloaded into empty mount points, so a few of the newest files
 * prove nothing. Most of the files do, and so does one that is older than a missing one.
 */
async function holdsOurFiles(
  { db }: Services,
  folder: string,
  names: ReadonlySet<string>,
): Promise<boolean> {
  const rows = db
    .all<{ path: string }>(
      `SELECT path FROM (SELECT episode_id, path FROM files UNION SELECT episode_id, path FROM vanished_files)
       LEFT JOIN episode_upkeep USING (episode_id) ORDER BY downloaded_at`,
    )
    .filter((row) => !path.isAbsolute(row.path));
  let present = 0;
  for (const row of rows) {
    const isHere =
      names.has(row.path.split('/')[0] ?? '') &&
      (await ifPresent(stat(path.join(folder, row.path))))?.isFile();
    if (isHere) present += 1;
    else if (present > 0) return true;
  }
  return present * 2 > rows.length;
}
