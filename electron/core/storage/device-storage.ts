import type { Fingerprint } from '../platform/files/fingerprint.ts';
import type { FileStatus } from '../platform/files/read-many.ts';
import { scratchPath, TEMPORARY_EXTENSION } from './paths.ts';

export interface Space {
  totalBytes: number;
  freeBytes: number;
}

export interface Capabilities {
  clusterBytes: number;
  maxFileBytes: number;
  /** Whether directories are FAT's rows of slots, and whether a listing shows their order. */
  slots: 'listed' | 'hidden' | null;
}

/** A `scratchFile` is on this computer and about to be deleted, so a storage need not copy it. */
export type FileContent = Uint8Array | AsyncIterable<Uint8Array> | { scratchFile: string };

/**
 * The only way to a device's files. Paths are from its root, with `/`, and `''` is the root itself.
 * No change follows a link, overwrites by accident, or lands anywhere once the device has gone.
 */
export interface DeviceStorage {
  /** Differs between devices that are connected at the same time. */
  readonly id: string;
  /** False once a move has turned out to be a copy, as on MTP. */
  readonly canRename: boolean;
  capabilities(): Promise<Capabilities>;
  /** Null where the device does not tell. */
  space(): Promise<Space | null>;
  /** Rejects with `device-gone` after an unplug. */
  checkPresent(): Promise<void>;

  stat(path: string): Promise<FileStatus | null>;
  list(folder: string): Promise<string[]>;
  /** The names in the order that the device has them. */
  listInOrder(folder: string): Promise<string[]>;
  /** Null unless it is a plain file, and empty if it is larger than `maxBytes`. */
  read(path: string, maxBytes: number): Promise<Buffer | null>;
  stream(path: string): AsyncIterable<Uint8Array>;
  /** Of the whole file, or of its first `limit` bytes. `uncached` reads from the medium itself. */
  fingerprint(
    path: string,
    options: { limit?: number; uncached?: boolean },
    signal?: AbortSignal,
  ): Promise<Fingerprint>;
  /** The same for two files that differ only in their tags. Unless `whole`, it reads one sample. */
  audioDigest(path: string, whole: boolean, signal?: AbortSignal): Promise<string>;

  /** Writes a new file, and makes its folders. If that fails, nothing of the file is left. */
  create(path: string, content: FileContent): Promise<void>;
  /** Makes the file if need be, and puts the text on the medium at once. */
  append(path: string, text: string): Promise<void>;
  move(from: string, to: string, existing?: 'refuse' | 'replace'): Promise<void>;
  setTime(path: string, time: Date): Promise<void>;
  remove(path: string): Promise<void>;
  makeFolder(folder: string): Promise<void>;
  /** Returns whether it was removed. */
  removeFolderIfEmpty(folder: string): Promise<boolean>;
  /** Puts every change so far on the medium, and lets a device write its own index. */
  commit(): Promise<void>;
}

/** Afterwards the file is either as it was or whole. It reaches the medium after every earlier change. */
export async function replaceFile(
  storage: DeviceStorage,
  path: string,
  text: string,
): Promise<void> {
  const temporary = scratchPath(TEMPORARY_EXTENSION);
  await storage.commit();
  await storage.create(temporary, Buffer.from(text));
  await storage.move(temporary, path, 'replace');
  await storage.commit();
}

/** For our temporary files: what cannot be removed now is removed by the next sync. */
export async function discard(storage: DeviceStorage, path: string): Promise<void> {
  await storage.remove(path).catch(() => undefined);
}
