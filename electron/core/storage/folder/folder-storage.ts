import { constants, createReadStream } from 'node:fs';
import * as fs from 'node:fs/promises';
import path from 'node:path';
import { AppError } from '#shared/errors.ts';
import { ifPresent, systemCode } from '../../platform/failure.ts';
import { batchedRead } from '../../platform/files/batched-reads.ts';
import type { Fingerprint } from '../../platform/files/fingerprint.ts';
import { flushFile, flushFolder, whereSupported } from '../../platform/files/flush.ts';
import type { FileStatus } from '../../platform/files/read-many.ts';
import { renameDurably, renameFile } from '../../platform/files/rename.ts';
import { retryWhileLocked } from '../../platform/files/retry-locked.ts';
import { longOnUserDisk, onUserDisk } from '../../platform/files/user-disk.ts';
import { flatMapInSlices } from '../../platform/jobs/in-slices.ts';
import type { WorkerPool } from '../../platform/jobs/worker-pool.ts';
import { sha256 } from '../../platform/text/digest.ts';
import {
  discard,
  type Capabilities,
  type DeviceStorage,
  type FileContent,
  type Space,
} from '../device-storage.ts';
import { ancestorsOf, parentOf, twinOf } from '../paths.ts';
import type { Volume } from '../volumes/select.ts';
import { describeFileSystem, EXFAT, FAT, spaceOf } from './file-system.ts';

const NO_RENAME = new Set(['ENOTSUP', 'EOPNOTSUPP', 'ENOSYS', 'EXDEV']);

/** Left alone, the system takes a whole file into memory at once, and progress and Cancel mean nothing. */
const FLUSH_EVERY_BYTES = 32 << 20;

/** A device that is a folder: a mounted volume, an MTP player under GVFS, or any other folder. */
export class FolderStorage implements DeviceStorage {
  readonly id: string;
  readonly #root: string;
  readonly #volume: Volume | null;
  readonly #workers: WorkerPool;
  readonly #fileSystemId: number;
  readonly #lstat: (file: string) => Promise<FileStatus>;
  readonly #readdir: (folder: string) => Promise<string[]>;
  readonly #unflushedFiles = new Set<string>();
  readonly #unflushedFolders = new Set<string>();
  #isKernelFat: boolean | undefined;
  canRename = true;

  private constructor(
    workers: WorkerPool,
    root: string,
    volume: Volume | null,
    fileSystemId: number,
  ) {
    this.id = sha256(root, 16);
    this.#root = root;
    this.#volume = volume;
    this.#workers = workers;
    this.#fileSystemId = fileSystemId;
    this.#lstat = batchedRead(workers, 'lstat');
    this.#readdir = batchedRead(workers, 'readdir');
  }

  static async open(
    workers: WorkerPool,
    root: string,
    volume: Volume | null = null,
  ): Promise<FolderStorage> {
    const stats = await ifPresent(fs.stat(root));
    if (stats?.isDirectory()) return new FolderStorage(workers, root, volume, stats.dev);
    throw new AppError('device-gone', `${root} is not a folder. Is the device plugged in?`);
  }

  capabilities(): Promise<Capabilities> {
    return describeFileSystem(this.#root, this.#volume);
  }

  space(): Promise<Space | null> {
    return spaceOf(this.#root);
  }

  async checkPresent(): Promise<void> {
    const stats = await fs.stat(this.#root).catch(() => null);
    if (stats?.dev === this.#fileSystemId) return;
    throw new AppError('device-gone', 'The device was unplugged. The next sync finishes the work.');
  }

  stat(devicePath: string): Promise<FileStatus | null> {
    return ifPresent(this.#lstat(this.#absolute(devicePath)));
  }

  /** Not by `opendir`, which fails on the empty root of a Windows drive. */
  list(folder: string): Promise<string[]> {
    return this.#readdir(this.#absolute(folder));
  }

  listInOrder(folder: string): Promise<string[]> {
    return onUserDisk(async () => {
      const names: string[] = [];
      // readdir would sort them.
      for await (const { name } of await fs.opendir(this.#absolute(folder), { bufferSize: 256 }))
        names.push(name);
      return names;
    });
  }

  async read(devicePath: string, maxBytes: number): Promise<Buffer | null> {
    const stats = await ifPresent(fs.lstat(await this.#reach(devicePath)));
    if (!stats?.isFile()) return null;
    return stats.size > maxBytes ? Buffer.alloc(0) : fs.readFile(this.#absolute(devicePath));
  }

  stream(devicePath: string): AsyncIterable<Uint8Array> {
    return createReadStream(this.#absolute(devicePath));
  }

  fingerprint(devicePath: string, options: object, signal?: AbortSignal): Promise<Fingerprint> {
    const file = this.#absolute(devicePath);
    return this.#workers.run('fingerprint', { file, ...options }, signal);
  }

  audioDigest(devicePath: string, whole: boolean, signal?: AbortSignal): Promise<string> {
    return this.#workers.run('audioDigest', { file: this.#absolute(devicePath), whole }, signal);
  }

  async create(devicePath: string, content: FileContent): Promise<void> {
    const file = await this.#reach(devicePath, 'create');
    if (content instanceof Uint8Array && content.length === 0) {
      // Without write access, because closing with it takes 100 ms on Linux's FAT.
      await (await fs.open(file, constants.O_CREAT | constants.O_EXCL)).close();
      return this.#folderChanged(parentOf(devicePath));
    }
    if ('scratchFile' in content) {
      // A link works only within one file system.
      if ((await fs.link(content.scratchFile, file).catch(() => null)) !== null) {
        this.#unflushedFolders.add(parentOf(devicePath));
        return flushFile(file);
      }
      const chunks = createReadStream(content.scratchFile, { highWaterMark: 1 << 20 });
      return this.create(devicePath, chunks);
    }
    const handle = await fs.open(file, 'wx');
    try {
      await writeFlushed(handle, content).finally(() => handle.close());
    } catch (error) {
      await discard(this, devicePath);
      throw error;
    }
    this.#unflushedFiles.add(devicePath);
    this.#unflushedFolders.add(parentOf(devicePath));
  }

  async append(devicePath: string, text: string): Promise<void> {
    const file = await this.#reach(devicePath, 'create');
    if (((await this.stat(devicePath))?.kind ?? 'file') !== 'file')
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
      this.canRename = false;
      if (existing === 'replace') await this.remove(to);
      await this.create(to, this.stream(from));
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

  async makeFolder(folder: string): Promise<void> {
    await this.#reach(`${folder}/`, 'create');
  }

  async removeFolderIfEmpty(folder: string): Promise<boolean> {
    const removed = await fs.rmdir(await this.#reach(folder)).then(
      () => true,
      () => false,
    );
    if (removed) await this.#folderChanged(parentOf(folder));
    return removed;
  }

  async commit(): Promise<void> {
    // macOS makes its twins as files are written, and players take them for tracks.
    if (process.platform === 'darwin') {
      const written = [...this.#unflushedFiles].flatMap((file) => [...ancestorsOf(file), file]);
      for (const each of new Set(written)) await discard(this, twinOf(each));
    }
    await this.#flushAll(this.#unflushedFolders, flushFolder);
    await this.#flushAll(this.#unflushedFiles, flushFile);
    await this.checkPresent();
  }

  async #flushAll(paths: Set<string>, flush: (file: string) => Promise<void>): Promise<void> {
    const flushOne = async (each: string): Promise<void> => {
      await ifPresent(longOnUserDisk(() => flush(this.#absolute(each))));
      paths.delete(each);
    };
    await flatMapInSlices([...paths], flushOne);
  }

  /**
   * On Linux's FAT, flushing any file also records which clusters are free. A rename or a removal
   * that was still in memory would then, after a power cut, leave an entry on clusters that other
   * files can take. So there each change is flushed before the next.
   */
  async #flushesEachChange(): Promise<boolean> {
    this.#isKernelFat ??=
      process.platform === 'linux' &&
      [FAT, EXFAT].includes((await fs.statfs(this.#root).catch(() => null))?.type ?? 0);
    return this.#isKernelFat;
  }

  async #folderChanged(folder: string): Promise<void> {
    if (await this.#flushesEachChange()) await flushFolder(this.#absolute(folder));
    else this.#unflushedFolders.add(folder);
  }

  #absolute(devicePath: string): string {
    return path.join(this.#root, devicePath);
  }

  /** Checks the way to a path, and gives it as an absolute one. */
  async #reach(devicePath: string, folders?: 'create'): Promise<string> {
    await this.checkPresent();
    for (const folder of ancestorsOf(devicePath)) {
      const stats = await this.stat(folder);
      if (stats && stats.kind !== 'folder') {
        throw new AppError(
          'unsafe-device',
          `${folder} on the device is a link or a file, not a folder.`,
        );
      }
      if (stats || !folders) continue;
      // It may be missing because the volume has gone since the check above.
      await this.checkPresent();
      await fs.mkdir(this.#absolute(folder));
      await this.#folderChanged(parentOf(folder));
    }
    return this.#absolute(devicePath);
  }
}

async function writeFlushed(
  handle: fs.FileHandle,
  content: Uint8Array | AsyncIterable<Uint8Array>,
): Promise<void> {
  let unflushed = 0;
  for await (const chunk of content instanceof Uint8Array ? [content] : content) {
    // A nearly full disk may take part of a chunk.
    for (let at = 0; at < chunk.length;) at += (await handle.write(chunk, at)).bytesWritten;
    unflushed += chunk.length;
    if (unflushed < FLUSH_EVERY_BYTES) continue;
    await whereSupported(handle.datasync());
    unflushed = 0;
  }
  await whereSupported(handle.sync());
}
