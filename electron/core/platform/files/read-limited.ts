import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { AppError } from '#shared/errors.ts';
import { formatBytes } from '#shared/format.ts';

/** Reads a user's file, and stops at the limit even if it is a pipe with no size. */
export async function readLimited(file: string, maxBytes: number): Promise<Buffer> {
  const bytes = await buffer(createReadStream(file, { end: maxBytes, highWaterMark: 1 << 20 }));
  if (bytes.length <= maxBytes) return bytes;
  throw new AppError('too-large', `${file} is larger than the limit of ${formatBytes(maxBytes)}.`);
}
