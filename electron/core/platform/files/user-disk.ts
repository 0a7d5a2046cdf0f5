import * as fs from 'node:fs/promises';
import PQueue from 'p-queue';
import { flushFile } from './flush.ts';
import { makeFolder } from './make-folder.ts';
import { realPathSoFar } from './paths.ts';
import { flushRename, renameDurably, renameFile } from './rename.ts';

/**
 * A call on a hung network share cannot be cancelled, and keeps one of libuv's four threads, which
 * the workers share too. So calls on disks that the user chose get three threads at most, and the
 * rest wait here. That leaves one for the home folder, the interface's files and DNS.
 */
const calls = new PQueue({ concurrency: 3 });
/** Copying and hashing get two of the three, so that playback never waits for them. */
const longCalls = new PQueue({ concurrency: 2 });

const CHUNK_BYTES = 65_536;

/** `work` must make one file call at a time, and must not wait for the user's disks again. */
export function onUserDisk<Value>(work: () => Promise<Value>): Promise<Value> {
  return calls.add(work);
}

/** Like `onUserDisk`, for work on a whole file. Aborted work keeps its thread until it really ends. */
export function longOnUserDisk<Value>(
  work: () => Promise<Value>,
  signal?: AbortSignal,
): Promise<Value> {
  return longCalls.add(() => calls.add(work), { signal });
}

function limited<Call extends (...given: never[]) => Promise<unknown>>(
  call: Call,
  run = onUserDisk,
): Call {
  return ((...given) => run(() => call(...given))) as Call;
}

async function* readRange(
  file: string,
  { start, end }: { start: number; end: number },
): AsyncGenerator<Uint8Array> {
  const handle = await onUserDisk(() => fs.open(file));
  try {
    for (let position = start; position <= end;) {
      const buffer = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, end - position + 1));
      const { bytesRead } = await onUserDisk(() => handle.read({ buffer, position }));
      if (bytesRead === 0) return;
      position += bytesRead;
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    await onUserDisk(() => handle.close());
  }
}

/** File calls for the downloads folder, devices and other paths that the user chose. */
export const userDisk = {
  stat: limited(fs.stat),
  lstat: limited(fs.lstat),
  readdir: limited(fs.readdir),
  realPathSoFar: limited(realPathSoFar),
  readRange,
  writeFile: limited(fs.writeFile),
  copyFile: limited(fs.copyFile, longOnUserDisk),
  flushFile: limited(flushFile, longOnUserDisk),
  link: limited(fs.link),
  chmod: limited(fs.chmod),
  utimes: limited(fs.utimes),
  rm: limited(fs.rm),
  rmdir: limited(fs.rmdir),
  makeFolder: limited(makeFolder),
  renameFile: limited(renameFile),
  renameDurably: limited(renameDurably),
  flushRename: limited(flushRename),
};
