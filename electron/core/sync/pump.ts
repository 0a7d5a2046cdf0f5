import { open, type FileHandle } from 'node:fs/promises';
import { AppError } from '#shared/errors.ts';
import { whereSupported } from '../platform/files/flush.ts';
import type { LocalFile } from './model.ts';

const CHUNK_BYTES = 1 << 20;
/** Left alone, the system takes a whole file into memory at once, and progress and Cancel mean nothing. */
const FLUSH_EVERY_BYTES = 32 << 20;

/** Copies a file's bytes, and fails if it is no longer the file that was planned with. */
export async function pumpFile(
  source: LocalFile,
  output: FileHandle,
  signal: AbortSignal,
  onProgress: (copiedBytes: number) => void,
): Promise<void> {
  const input = await open(source.file, 'r');
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  let copied = 0;
  let flushed = 0;
  try {
    for (;;) {
      signal.throwIfAborted();
      const { bytesRead } = await input.read(buffer, 0, CHUNK_BYTES, copied);
      if (bytesRead === 0) break;
      // A nearly full disk may take part of a chunk; the rest is read again.
      copied += (await output.write(buffer, 0, bytesRead)).bytesWritten;
      if (copied - flushed >= FLUSH_EVERY_BYTES) {
        await whereSupported(output.datasync());
        flushed = copied;
      }
      onProgress(copied);
    }
    if (copied === source.size && (await input.stat()).mtimeMs === source.modifiedMs) return;
    throw new AppError('disk', `${source.file} changed during the sync. Sync again.`);
  } finally {
    await input.close();
  }
}
