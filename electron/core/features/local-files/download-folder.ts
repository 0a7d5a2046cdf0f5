import path from 'node:path';
import { AppError } from '#shared/errors.ts';
import { ifPresent, toFailure } from '../../platform/failure.ts';
import { flushFolder } from '../../platform/files/flush.ts';
import { onUserDisk, userDisk } from '../../platform/files/user-disk.ts';
import { endsWithin } from '../../platform/jobs/ends-within.ts';
import type { Uses } from '../../platform/services.ts';
import * as folderStore from '../../store/downloads/folder.ts';

type Needs = Uses<'home' | 'db' | 'config'>;

/** A disk that is not mounted leaves no folder, or an empty one. This file identifies the real folder. */
const MARKER = '.podferry-downloads';
const MARKER_TEXT =
  'Podferry keeps its downloads here. Without this file, it takes the disk to be unplugged.\n';

const RESPONSE_LIMIT_MS = 5000;

export class FolderUnavailable extends AppError {
  constructor(message: string) {
    super('disk', message);
  }
}

/** `unmarked` has no marker but has our files. `new` has never had a download, and may not exist. */
type FolderState = 'marked' | 'unmarked' | 'new' | FolderUnavailable;

export async function hasMarker(folder: string): Promise<boolean> {
  return (await ifPresent(userDisk.stat(path.join(folder, MARKER)))) !== null;
}

export async function markFolder({ db }: Uses<'db'>, folder: string): Promise<void> {
  if (!(await hasMarker(folder))) {
    await userDisk.makeFolder(folder);
    await userDisk.writeFile(path.join(folder, MARKER), MARKER_TEXT, { flush: true });
    await onUserDisk(() => flushFolder(folder));
  }
  if (folderStore.lastMarked(db) !== folder) folderStore.saveMarked(db, folder);
}

export function unmarkFolder(folder: string): Promise<void> {
  return userDisk.rm(path.join(folder, MARKER), { force: true });
}

/** Why nothing may be written to the downloads folder or counted as gone from it. It changes nothing. */
export async function folderProblem(services: Needs): Promise<string | null> {
  const state = await inspect(services, services.config.downloadFolder);
  return state instanceof FolderUnavailable ? state.message : null;
}

/** For what the window shows: a check that hangs is a problem too, although work keeps waiting for it. */
export async function orNotResponding(
  { config }: Uses<'config'>,
  check: Promise<string | null>,
): Promise<string | null> {
  if (await endsWithin(check, RESPONSE_LIMIT_MS)) return check;
  return `The downloads folder ${config.downloadFolder} is not responding. Downloads wait until it does.`;
}

/** Like `folderProblem`, and gives the real folder its marker. A read-only disk stays unmarked. */
export async function checkDownloadFolder(services: Needs): Promise<string | null> {
  const folder = services.config.downloadFolder;
  const state = await inspect(services, folder);
  if (state instanceof FolderUnavailable) return state.message;
  if (state !== 'new') await markFolder(services, folder).catch(() => undefined);
  return null;
}

/** Call this before every change in the folder. */
export async function requireDownloadFolder(services: Needs): Promise<string> {
  const folder = services.config.downloadFolder;
  const state = await inspect(services, folder);
  if (state instanceof FolderUnavailable) throw state;
  if (state !== 'marked' || folderStore.lastMarked(services.db) !== folder)
    await markFolder(services, folder);
  return folder;
}

async function inspect(services: Uses<'home' | 'db'>, folder: string): Promise<FolderState> {
  const unavailable = (why: string): FolderUnavailable =>
    new FolderUnavailable(
      `The downloads folder ${folder} ${why}. Connect its disk. Downloads wait until the folder is back.`,
    );
  // Read first, since a parallel download may mark the folder during this check.
  const isUnused = isNew(services, folder);
  try {
    if (await hasMarker(folder)) return 'marked';
    if (isUnused) return 'new';
    const names = await ifPresent(userDisk.readdir(folder));
    if (names === null) return unavailable('is missing');
    if (names.every((name) => name.startsWith('.'))) return unavailable('is empty');
    if (await holdsOurFiles(services, folder, new Set(names))) return 'unmarked';
    return unavailable(`lacks its marker file ${MARKER}, and does not hold your downloads`);
  } catch (error) {
    return unavailable(`cannot be read (${toFailure(error).message.replace(/\.$|: .*/, '')})`);
  }
}

/** A folder that the user chose, and that has been emptied since, is not new: it may be a mount point. */
function isNew({ db, home }: Uses<'home' | 'db'>, folder: string): boolean {
  if (folderStore.lastMarked(db) === folder) return false;
  const { hasFiles, hasVanished, hasDownloaded } = folderStore.history(db);
  return !hasFiles && (!hasDownloaded || (folder === home.defaultDownloads && !hasVanished));
}

/**
 * Versions before the marker downloaded into empty mount points, so a few of the newest files
 * prove nothing. The folder is real if it has most files, or a file that is older than a missing one.
 */
async function holdsOurFiles(
  { db }: Uses<'db'>,
  folder: string,
  names: ReadonlySet<string>,
): Promise<boolean> {
  const paths = folderStore.pathsByAge(db).filter((stored) => !path.isAbsolute(stored));
  let present = 0;
  for (const stored of paths) {
    const isHere =
      names.has(stored.split('/')[0] ?? '') &&
      (await ifPresent(userDisk.stat(path.join(folder, stored))))?.isFile();
    if (isHere) present += 1;
    else if (present > 0) return true;
  }
  return present * 2 > paths.length;
}
