import { constants } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import PQueue from 'p-queue';
import { collisionKey, collisionSuffix, safeName } from '#shared/naming/safe-name.ts';
import { tryLock, type Lock } from '../../platform/db/lock.ts';
import { ifPresent, systemCode } from '../../platform/failure.ts';
import type { FileState, Fingerprint } from '../../platform/files/fingerprint.ts';
import { userDisk } from '../../platform/files/user-disk.ts';
import type { Uses } from '../../platform/services.ts';
import * as folderStore from '../../store/downloads/folder.ts';
import { absolutePath, fileOf } from '../../store/files.ts';
import { measureFile } from './files.ts';

/** With the show's folder, this leaves room inside Windows' 260 characters for a path. */
const NAME_BYTES = 120;
const LOCK_RETRY_MS = 20;

const naming = new PQueue({ concurrency: 1 });

/** A file that is about to get its name in a show's folder. */
export interface Placement {
  showId: string;
  episodeId: string;
  folder: string;
  stem: string;
  extension: string;
  content: Fingerprint;
}

/** Runs inside a transaction. If it throws, the file does not get its name. */
type RecordFile = (file: string, state: FileState) => void;

/** Where a file is written before it has a name. No player takes it for audio. */
export function stagingFile(folder: string, key: string): string {
  return path.join(folder, `.podferry-${key}.tmp`);
}

/** Where a show's files go. */
export function folderFor({ config }: Uses<'config'>, showFolder: string): string {
  return path.join(config.downloadFolder, config.values.show_folders ? showFolder : '');
}

/** Calls `use` with the path of a staging file in the folder, and removes the file afterwards. */
export async function withStaging<Value>(
  folder: string,
  key: string,
  use: (staged: string) => Promise<Value>,
): Promise<Value> {
  const staged = stagingFile(folder, key);
  await userDisk.makeFolder(folder);
  await userDisk.rm(staged, { force: true });
  try {
    return await use(staged);
  } finally {
    await userDisk.rm(staged, { force: true });
  }
}

export async function copyFlushed(source: string, target: string): Promise<void> {
  await userDisk.copyFile(source, target, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE);
  // A read-only original must not make a read-only copy. FAT has no modes, and may refuse.
  const { mode } = await userDisk.lstat(target);
  if ((mode & 0o200) === 0) await userDisk.chmod(target, mode | 0o200).catch(() => undefined);
  await userDisk.flushFile(target);
}

/** Gives a flushed file a name that nothing on disk or in the library has, in any case. */
export async function placeFile(
  services: Uses<'home' | 'db' | 'config' | 'workers'>,
  staged: string,
  placement: Placement,
  record: RecordFile,
): Promise<void> {
  if (await adoptIdenticalFile(services, placement, record)) return;
  const file = await withNamesLocked(services, async () => {
    const onDisk = (await userDisk.readdir(placement.folder)).map(collisionKey);
    const taken = new Set([...onDisk, ...recordedNames(services, placement)]);
    for (let attempt = 0; ; attempt += 1) {
      const name = candidate(placement, attempt);
      if (!taken.has(collisionKey(path.basename(name))) && (await giveName(staged, name)))
        return name;
    }
  });
  try {
    // First, so that the library never knows a file that a power cut would leave empty.
    await userDisk.flushRename(staged, file);
    const state = { ...placement.content, modifiedMs: (await userDisk.stat(file)).mtimeMs };
    if (await recordIfFree(services, placement, record, file, state)) return;
  } catch (error) {
    await withNamesLocked(services, async () => {
      const isInUse =
        fileOf(services, placement.episodeId) === file || isRecorded(services, placement, file);
      if (!isInUse) await userDisk.rm(file, { force: true });
    });
    throw error;
  }
  // An episode with the same title and audio adopted the file during the flush.
  await userDisk.rm(staged, { force: true });
  await copyFlushed(file, staged);
  await placeFile(services, staged, placement, record);
}

/** Records an identical file that already has the name, as after a crash between naming and recording. */
export async function adoptIdenticalFile(
  services: Uses<'home' | 'db' | 'config' | 'workers'>,
  placement: Placement,
  record: RecordFile,
): Promise<boolean> {
  for (let attempt = 0; ; attempt += 1) {
    const file = candidate(placement, attempt);
    const stats = await ifPresent(userDisk.lstat(file));
    if (stats === null && attempt > 0) return false;
    if (!stats?.isFile() || stats.size !== placement.content.size) continue;
    const state = await measureFile(services, file);
    if (state.hash !== placement.content.hash) continue;
    await userDisk.flushRename(file, file);
    if (await recordIfFree(services, placement, record, file, state)) return true;
  }
}

/** Makes parallel downloads and other processes take turns to give, record and take back names. */
function withNamesLocked<Value>(
  { home }: Uses<'home'>,
  work: () => Value | Promise<Value>,
): Promise<Value> {
  const file = path.join(home.folder, 'names.lock');
  return naming.add(async () => {
    let lock: Lock | null;
    while ((lock = tryLock(file)) === null) await sleep(LOCK_RETRY_MS);
    try {
      return await work();
    } finally {
      lock.release();
    }
  });
}

function isRecorded(services: Uses<'db' | 'config'>, placement: Placement, file: string): boolean {
  return recordedNames(services, placement).has(collisionKey(path.basename(file)));
}

function recordIfFree(
  services: Uses<'home' | 'db' | 'config'>,
  placement: Placement,
  record: RecordFile,
  file: string,
  state: FileState,
): Promise<boolean> {
  return withNamesLocked(services, () =>
    services.db.transaction(() => {
      if (isRecorded(services, placement, file)) return false;
      record(file, state);
      return true;
    }),
  );
}

function candidate({ folder, stem, episodeId, extension }: Placement, attempt: number): string {
  const tail = `${collisionSuffix(episodeId, attempt)}.${extension}`;
  return path.join(folder, safeName(stem, tail, NAME_BYTES));
}

/** Other episodes keep their names even while their files are missing. */
function recordedNames({ db, config }: Uses<'db' | 'config'>, placement: Placement): Set<string> {
  const { downloadFolder } = config;
  const showId = placement.folder === downloadFolder ? null : placement.showId;
  const files = folderStore
    .otherPaths(db, placement.episodeId, showId)
    .map((stored) => absolutePath(downloadFolder, stored))
    .filter((file) => path.dirname(file) === placement.folder);
  return new Set(files.map((file) => collisionKey(path.basename(file))));
}

/** A link cannot overwrite, as a rename can. FAT and exFAT have no links. */
async function giveName(staged: string, file: string): Promise<boolean> {
  try {
    await userDisk.link(staged, file);
  } catch (error) {
    if (systemCode(error) === 'EEXIST' || (await ifPresent(userDisk.lstat(file)))) return false;
    await userDisk.renameFile(staged, file);
  }
  return true;
}
