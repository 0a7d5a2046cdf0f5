import path from 'node:path';
import type { OutputOf } from '#shared/contract/index.ts';
import { AppError } from '#shared/errors.ts';
import { tryLock } from '../../platform/db/lock.ts';
import { ifPresent, toFailure } from '../../platform/failure.ts';
import { isInside } from '../../platform/files/paths.ts';
import { userDisk } from '../../platform/files/user-disk.ts';
import type { JobContext } from '../../platform/jobs/jobs.ts';
import type { Uses } from '../../platform/services.ts';
import { deviceRows } from '../../store/devices/devices.ts';
import * as folderStore from '../../store/downloads/folder.ts';
import {
  absolutePath,
  allFiles,
  fileOf,
  recordFile,
  setFilePath,
  storedPath,
  type FileRow,
} from '../../store/files.ts';
import { markFolder, requireDownloadFolder, unmarkFolder } from './download-folder.ts';
import { measureFile } from './files.ts';
import { copyFlushed, folderFor, placeFile, stagingFile, withStaging } from './place-file.ts';

type Needs = Uses<'home' | 'db' | 'config' | 'events' | 'workers'>;
type Report = OutputOf<'downloads.moveFolder'>;

/**
 * Switches the folder first and then moves the files one by one. Every row names a whole file at
 * every moment, so a move that was cut off harms nothing, and the next one finishes it.
 */
export async function moveFolder(
  services: Needs,
  chosen: string,
  job: JobContext,
): Promise<Report> {
  await checkFolder(services, chosen);
  const lock = tryLock(path.join(services.home.folder, 'move.lock'));
  if (lock === null) throw new AppError('busy', 'The downloads are being moved already.');
  try {
    const [old, folder] = [services.config.downloadFolder, path.resolve(chosen)];
    // Choosing the same folder again must not make a downloads folder of its empty mount point.
    if (folder === old) await requireDownloadFolder(services);
    await withStaging(folder, 'probe', (probe) => userDisk.writeFile(probe, ''));
    await markFolder(services, folder);
    await removeOldCopies(services);
    switchFolder(services, folder);
    const report = await moveFiles(services, job);
    if (report.errors.length === 0 && !(await isSameFolder(old, folder)))
      await unmarkFolder(old).catch(() => undefined);
    return report;
  } finally {
    lock.release();
  }
}

/** One folder may have two paths. If either path cannot be read, the answer is yes. */
async function isSameFolder(...folders: [string, string]): Promise<boolean> {
  const [a, b] = await Promise.all(
    folders.map((each) => userDisk.stat(each, { bigint: true }).catch(() => null)),
  );
  return !a || !b || a.ino === b.ino;
}

async function checkFolder({ db }: Uses<'db'>, chosen: string): Promise<void> {
  if (!path.isAbsolute(chosen) || chosen.includes('\0')) {
    throw new AppError('invalid-input', `"${chosen}" is not the full path of a folder.`);
  }
  const folder = await userDisk.realPathSoFar(chosen);
  for (const device of deviceRows(db)) {
    const root = await userDisk.realPathSoFar(device.path).catch(() => device.path);
    if (!isInside(folder, root) && !isInside(root, folder)) continue;
    const relation = isInside(folder, root) ? 'is on' : 'contains';
    const message = `${chosen} ${relation} the device "${device.label}". Choose another folder.`;
    throw new AppError('unsafe-device', message);
  }
}

function switchFolder(services: Uses<'db' | 'config' | 'events'>, folder: string): void {
  const { db, config } = services;
  const makePathsAbsolute = (): void => {
    const old = config.downloadFolder;
    for (const row of allFiles(db)) {
      if (!path.isAbsolute(row.path)) setPath(services, row, absolutePath(old, row.path));
    }
  };
  db.transaction(makePathsAbsolute);
  db.flush();
  db.transaction(() => {
    // Another process may have finished a download in between.
    makePathsAbsolute();
    config.save({ download_folder: folder });
  });
}

async function moveFiles(services: Needs, job: JobContext): Promise<Report> {
  const rows = folderStore
    .filesWithShowFolder(services.db)
    .filter((row) => path.isAbsolute(row.path));
  const report: Report = { moved: 0, errors: [] };
  for (const [index, row] of rows.entries()) {
    job.signal.throwIfAborted();
    job.progress(index / rows.length, `${index} of ${rows.length}`);
    await requireDownloadFolder(services);
    try {
      if (await moveFile(services, row)) report.moved += 1;
    } catch (error) {
      report.errors.push(`${path.basename(row.path)}: ${toFailure(error).message}`);
    }
  }
  return report;
}

/** False when the file is in the right place already. */
async function moveFile(services: Needs, row: folderStore.MovingRow): Promise<boolean> {
  const { db, config } = services;
  const { episode_id: episodeId, path: source } = row;
  const folder = folderFor(services, row.folder);
  const { name: stem, ext, base, dir } = path.parse(source);
  const stay = (): false => {
    setPath(services, row, storedPath(config.downloadFolder, path.join(folder, base)));
    return false;
  };
  if (dir === folder) return stay();
  const before = await ifPresent(userDisk.stat(source));
  if (before === null) {
    // People also move the files by hand, and then point Podferry at them.
    const found = await ifPresent(measureFile(services, path.join(folder, base)));
    if (found?.hash === row.hash) return stay();
    throw new AppError('not-found', `It is not in ${dir}, so it was not moved.`);
  }
  return withStaging(folder, 'move', async (staged) => {
    await userDisk.rm(stagingFile(dir, 'move'), { force: true }).catch(() => undefined);
    const isLink = (await userDisk.lstat(source)).isSymbolicLink();
    const linked =
      !isLink &&
      (await userDisk.link(source, staged).then(
        () => true,
        () => false,
      ));
    if (!linked) await copyFlushed(source, staged);
    // One folder may have two paths, through a link or a second mount.
    if (await userDisk.stat(stagingFile(dir, 'move')).catch(() => null)) return stay();
    if (!linked) await userDisk.utimes(staged, before.atime, before.mtime).catch(() => undefined);
    const content = await measureFile(services, staged);
    const names = { showId: row.show_id, episodeId, stem, extension: ext.slice(1) };
    await placeFile(services, staged, { ...names, folder, content }, (file, state) => {
      if (fileOf(services, episodeId) !== source) throw new AppError('busy', 'It was changed.');
      recordFile(services, episodeId, file, state);
      folderStore.addOldCopy(db, source, episodeId);
    });
    await removeOldCopies(services);
    return true;
  });
}

/** An old copy is removed only if the episode's present file has the same content. */
async function removeOldCopies(services: Uses<'db' | 'config' | 'workers'>): Promise<void> {
  const { db } = services;
  for (const old of folderStore.oldCopies(db)) {
    db.flush();
    const file = fileOf(services, old.episode_id);
    try {
      if (file !== null && file !== old.path && (await areCopies(services, file, old.path))) {
        await userDisk.rm(old.path);
        // Fails, as it should, while anything else is in the folder.
        await userDisk.rmdir(path.dirname(old.path)).catch(() => undefined);
      }
    } finally {
      folderStore.forgetOldCopy(db, old.path);
    }
  }
}

async function areCopies(services: Uses<'workers'>, ...files: [string, string]): Promise<boolean> {
  const [a, b] = await Promise.all(
    files.map((file) => ifPresent(userDisk.stat(file, { bigint: true }))),
  );
  if (!a || !b) return false;
  if (a.nlink > 1n && a.dev === b.dev && a.ino === b.ino) return true;
  const [first, second] = await Promise.all(files.map((file) => measureFile(services, file)));
  return first?.hash === second?.hash;
}

function setPath({ db, events }: Uses<'db' | 'events'>, row: FileRow, stored: string): void {
  setFilePath(db, row, stored);
  events.changed('library.changed');
}
