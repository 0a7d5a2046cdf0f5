import { randomBytes } from 'node:crypto';
import { createReadStream, type Stats } from 'node:fs';
import * as fs from 'node:fs/promises';
import path from 'node:path';
import { AppError } from '#shared/errors.ts';
import { ifPresent, systemCode } from '../failure.ts';
import { whereSupported } from '../files/flush.ts';
import { renameFile } from '../files/rename.ts';

/** Podferry's own folder on a device. */
export const STATE_FOLDER = '.podferry';
export const TEMPORARY_EXTENSION = '.tmp';

const NO_RENAME = new Set(['ENOTSUP', 'EOPNOTSUPP', 'ENOSYS', 'EXDEV']);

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
 * overwrites by accident, or lands in the mount point of a volume that has gone.
 */
export class DeviceDisk {
  readonly root: string;
  readonly #fileSystemId: number;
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
    await (await fs.open(await this.#reach(devicePath), 'wx')).close();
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
      return devicePath;
    } catch (error) {
      await this.discard(devicePath);
      throw error;
    }
  }

  /** Afterwards the file is either as it was or whole. */
  async write(devicePath: string, content: string | Uint8Array): Promise<void> {
    const temporary = await this.writeTemporary((handle) => handle.writeFile(content));
    await this.move(temporary, devicePath, 'replace');
    await this.flushFolder(parentOf(devicePath));
  }

  async move(from: string, to: string, existing: 'refuse' | 'replace' = 'refuse'): Promise<void> {
    const target = await this.#reach(to, 'create');
    if (existing === 'refuse' && (await this.stat(to))) {
      throw new AppError('disk', 'Another file has taken this name, and was left alone.');
    }
    const source = await this.#reach(from);
    try {
      await renameFile(source, target);
    } catch (error) {
      if (!NO_RENAME.has(systemCode(error) ?? '')) throw error;
      this.#canRename = false;
      if (existing === 'replace') await this.remove(to);
      await this.writeNew(to, (output) => fs.writeFile(output, createReadStream(source)));
      await this.remove(from);
    }
  }

  async setTime(devicePath: string, time: Date): Promise<void> {
    await whereSupported(fs.utimes(await this.#reach(devicePath), time, time));
  }

  async remove(devicePath: string): Promise<void> {
    await ifPresent(fs.unlink(await this.#reach(devicePath)));
  }

  /** For our temporary files: what cannot go now goes at the next sync. */
  async discard(devicePath: string): Promise<void> {
    await this.remove(devicePath).catch(() => undefined);
  }

  async removeFolderIfEmpty(folder: string): Promise<void> {
    await fs.rmdir(await this.#reach(folder)).catch(() => undefined);
  }

  /** Makes renames and removals in a folder last. */
  async flushFolder(folder: string): Promise<void> {
    const flush = async (): Promise<void> => {
      const handle = await fs.open(this.absolute(folder), 'r');
      await handle.sync().finally(() => handle.close());
    };
    await whereSupported(ifPresent(flush()));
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
    }
    return this.absolute(devicePath);
  }
}
