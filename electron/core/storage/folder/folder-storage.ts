import { randomBytes } from 'node:crypto';
import { constants, createReadStream, type Stats } from 'node:fs';
import * as fs from 'node:fs/promises';
import path from 'node:path';
import { AppError } from '#shared/errors.ts';
import { ifPresent, systemCode } from '../../platform/failure.ts';
import { flushFile, flushFolder, whereSupported } from '../../platform/files/flush.ts';
import { renameDurably, renameFile } from '../../platform/files/rename.ts';
import { retryWhileLocked } from '../../platform/files/retry-locked.ts';

/** Podferry's own folder on a device. */
export const STATE_FOLDER = '.podferry';
export const TEMPORARY_EXTENSION = '.tmp';

const NO_RENAME = new Set(['ENOTSUP', 'EOPNOTSUPP', 'ENOSYS', 'EXDEV']);

/** Linux's numbers for its own FAT and exFAT drivers. */
const KERNEL_FAT = new Set([0x4d44, 0x2011bab0]);

type Fill = (handle: fs.FileHandle) => Promise<void>;

export function parentOf(devicePath: string): string {
  return devicePath.slice(0, Math.max(devicePath.lastIndexOf('/'), 0));
}

/** From the top down, without the path itself. */
export function ancestorsOf(devicePath: string): string[] {
  const folders: string[] = [];
  for (let at = devicePath.indexOf('/'); at !== -1; at = devicePath.indexOf('/', at + 1))
    folders.push(devicePath.slice(0, at));
  return folders;
}

/** The file in which macOS keeps a file's extended attributes on FAT. */
export function twinOf(devicePath: string): string {
  return devicePath.replace(/[^/]*$/, '._$&');
}

/** A short name in the state folder that no player takes for audio. */
export function scratchPath(extension: string): string {
  return `${STATE_FOLDER}/${randomBytes(4).toString('hex')}${extension}`;
}

/**
 * The only way to a device's files. Paths are from its root, with `/`. No change follows a link,
 * overwrites by accident, or lands in the mount point of a volume that has gone. Changes are sure
 * to be on the medium only after `commit`.
 */
export class DeviceDisk {
  readonly root: string;
  readonly #fileSystemId: number;
  readonly #unflushedFiles = new Set<string>();
  readonly #unflushedFolders = new Set<string>();
  #isKernelFat: boolean | undefined;
  #canRename = true;

  private constructor(root: string, fileSystemId: number) {
    this.root = root;
    this.#fileSystemId = fileSystemId;
  }

  static async open(root: string): Promise<DeviceDisk> {
    const stats = await ifPresent(fs.stat(root));
    if (stats?.isDirectory()) return new DeviceDisk(root, stats.dev);
    throw new AppError('device-gone', `${root} is not a folder. Is the device plugged in?`);
  }

  /** False once a rename has turned out to be impossible, as on MTP. */
  get canRename(): boolean {
    return this.#canRename;
  }

  absolute(devicePath: string): string {
    return path.join(this.root, devicePath);
  }

  async checkPresent(): Promise<void> {
    const stats = await fs.stat(this.root).catch(() => null);
    if (stats?.dev === this.#fileSystemId) return;
    throw new AppError('device-gone', 'The device was unplugged. The next sync finishes the work.');
  }

  /** Does not follow a link. */
  stat(devicePath: string): Promise<Stats | null> {
    return ifPresent(fs.lstat(this.absolute(devicePath)));
  }

  names(folder: string): Promise<string[]> {
    return fs.readdir(this.absolute(folder));
  }

  /** As the directory has them; `names` sorts. */
  async namesInOrder(folder: string): Promise<string[]> {
    const names: string[] = [];
    for await (const { name } of await fs.opendir(this.absolute(folder))) names.push(name);
    return names;
  }

  /** Null unless it is a plain file. */
  async read(devicePath: string, maxBytes: number): Promise<Buffer | null> {
    const stats = await ifPresent(fs.lstat(await this.#reach(devicePath)));
    if (!stats?.isFile()) return null;
    return stats.size > maxBytes ? Buffer.alloc(0) : fs.readFile(this.absolute(devicePath));
  }

  /** Makes an empty file. */
  async touch(devicePath: string): Promise<void> {
    const { O_CREAT, O_EXCL } = constants;
    // Without write access, because closing with it takes 100 ms on Linux's FAT.
    await (await fs.open(await this.#reach(devicePath), O_CREAT | O_EXCL)).close();
    await this.#folderChanged(parentOf(devicePath));
  }

  writeTemporary(fill: Fill): Promise<string> {
    return this.writeNew(scratchPath(TEMPORARY_EXTENSION), fill);
  }

  /** Gives the path back. If `fill` fails, nothing of the file is left. */
  async writeNew(devicePath: string, fill: Fill): Promise<string> {
    const handle = await fs.open(await this.#reach(devicePath, 'create'), 'wx');
    try {
      try {
        await fill(handle);
        await whereSupported(handle.sync());
      } finally {
        await handle.close();
      }
      this.#unflushedFiles.add(devicePath);
      this.#unflushedFolders.add(parentOf(devicePath));
      return devicePath;
    } catch (error) {
      await this.discard(devicePath);
      throw error;
    }
  }

  /** Afterwards the file is either as it was or whole. It reaches the medium after every earlier change. */
  async write(devicePath: string, content: string | Uint8Array): Promise<void> {
    await this.commit();
    const temporary = await this.writeTemporary((handle) => handle.writeFile(content));
    await this.move(temporary, devicePath, 'replace');
    await this.commit();
  }

  /** Makes the file if need be, and puts the text on the medium at once. */
  async append(devicePath: string, text: string): Promise<void> {
    const file = await this.#reach(devicePath, 'create');
    if ((await this.stat(devicePath))?.isFile() === false)
      throw new AppError('unsafe-device', `${devicePath} on the device is not a plain file.`);
    const handle = await fs.open(file, 'a');
    try {
      await handle.writeFile(text);
      // The folder first: on FAT that records the file's new clusters before its new size.
      await flushFolder(path.dirname(file));
      await whereSupported(handle.sync());
    } finally {
      await handle.close();
    }
  }

  async move(from: string, to: string, existing: 'refuse' | 'replace' = 'refuse'): Promise<void> {
    const target = await this.#reach(to, 'create');
    if (existing === 'refuse' && (await this.stat(to))) {
      throw new AppError('disk', 'Another file has taken this name, and was left alone.');
    }
    const source = await this.#reach(from);
    const flushesNow = await this.#flushesEachChange();
    try {
      await (flushesNow ? renameDurably : renameFile)(source, target);
      this.#unflushedFiles.delete(from);
      if (flushesNow) return;
      this.#unflushedFiles.add(to);
      this.#unflushedFolders.add(parentOf(from)).add(parentOf(to));
    } catch (error) {
      if (!NO_RENAME.has(systemCode(error) ?? '')) throw error;
      this.#canRename = false;
      if (existing === 'replace') await this.remove(to);
      await this.writeNew(to, (output) => fs.writeFile(output, createReadStream(source)));
      await this.remove(from);
    }
  }

  async setTime(devicePath: string, time: Date): Promise<void> {
    const file = await this.#reach(devicePath);
    await retryWhileLocked(() => whereSupported(fs.utimes(file, time, time)));
    this.#unflushedFiles.add(devicePath);
  }

  async remove(devicePath: string): Promise<void> {
    const file = await this.#reach(devicePath);
    if ((await ifPresent(retryWhileLocked(() => fs.unlink(file)))) === null) return;
    this.#unflushedFiles.delete(devicePath);
    await this.#folderChanged(parentOf(devicePath));
  }

  /** For our temporary files: what cannot go now goes at the next sync. */
  async discard(devicePath: string): Promise<void> {
    await this.remove(devicePath).catch(() => undefined);
  }

  /** Returns whether it was removed. */
  async removeFolderIfEmpty(folder: string): Promise<boolean> {
    const removed = await fs.rmdir(await this.#reach(folder)).then(
      () => true,
      () => false,
    );
    if (removed) await this.#folderChanged(parentOf(folder));
    return removed;
  }

  /** Puts every change so far on the medium. Afterwards the device may be unplugged. */
  async commit(): Promise<void> {
    // macOS makes its twins as files are written, and players take them for tracks.
    if (process.platform === 'darwin') {
      const written = [...this.#unflushedFiles].flatMap((file) => [...ancestorsOf(file), file]);
      for (const each of new Set(written)) await this.discard(twinOf(each));
    }
    for (const folder of this.#unflushedFolders) {
      await ifPresent(flushFolder(this.absolute(folder)));
      this.#unflushedFolders.delete(folder);
    }
    for (const file of this.#unflushedFiles) {
      await ifPresent(flushFile(this.absolute(file)));
      this.#unflushedFiles.delete(file);
    }
    await this.checkPresent();
  }

  /**
   * On Linux's FAT, flushing any file also records which clusters are free. A rename or a removal
   * that was still in memory would then, after a power cut, leave an entry on clusters that other
   * files can take. So there each change is flushed before the next.
   */
  async #flushesEachChange(): Promise<boolean> {
    this.#isKernelFat ??=
      process.platform === 'linux' &&
      KERNEL_FAT.has((await fs.statfs(this.root).catch(() => null))?.type ?? 0);
    return this.#isKernelFat;
  }

  async #folderChanged(folder: string): Promise<void> {
    if (await this.#flushesEachChange()) await flushFolder(this.absolute(folder));
    else this.#unflushedFolders.add(folder);
  }

  /** Checks the way to a path, and gives it as an absolute one. */
  async #reach(devicePath: string, folders?: 'create'): Promise<string> {
    await this.checkPresent();
    for (const folder of ancestorsOf(devicePath)) {
      const stats = await this.stat(folder);
      if (stats && !stats.isDirectory()) {
        throw new AppError(
          'unsafe-device',
          `${folder} on the device is a link or a file, not a folder.`,
        );
      }
      if (stats || !folders) continue;
      // It may be missing because the volume has gone since the check above.
      await this.checkPresent();
      await fs.mkdir(this.absolute(folder));
      await this.#folderChanged(parentOf(folder));
    }
    return this.absolute(devicePath);
  }
}
