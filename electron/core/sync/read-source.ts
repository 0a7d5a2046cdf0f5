import { open } from 'node:fs/promises';
import { AppError } from '#shared/errors.ts';
import { onUserDisk } from '../platform/files/user-disk.ts';
import type { LocalFile } from './model.ts';

const CHUNK_BYTES = 1 << 20;

/** A file's bytes, each chunk valid until the next. Fails if it is no longer the file that was planned with. */
export async function* readSource(
  source: LocalFile,
  signal: AbortSignal,
  onProgress: (fraction: number) => void,
): AsyncGenerator<Uint8Array> {
  const input = await onUserDisk(() => open(source.file, 'r'));
  // A whole chunk for each of many small files keeps the garbage collector busy.
  const buffer = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, source.size + 1));
  let copied = 0;
  try {
    for (;;) {
      signal.throwIfAborted();
      const { bytesRead } = await onUserDisk(() => input.read(buffer, 0, buffer.length));
      if (bytesRead === 0) break;
      yield buffer.subarray(0, bytesRead);
      onProgress((copied += bytesRead) / source.size);
    }
    const { mtimeMs } = await onUserDisk(() => input.stat());
    if (copied === source.size && mtimeMs === source.modifiedMs) return;
    throw new AppError('disk', `${source.file} changed during the sync. Sync again.`);
  } finally {
    await onUserDisk(() => input.close());
  }
}
