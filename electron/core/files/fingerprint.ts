import { createHash } from 'node:crypto';
import { open } from 'node:fs/promises';

const CHUNK_BYTES = 1 << 20;
const FIRST_MARK = 16;
const MARK_LENGTH = 8;

export interface Fingerprint {
  size: number;
  /** SHA-256, in hex. */
  hash: string;
  /**
   * The first 8 hex digits of the hash of the first 16, 32, 64... bytes, and from 1 MiB on of each
   * further MiB. They tell a cut-off copy from another file when the original is gone.
   */
  marks: string;
}

export type Likeness = 'same' | 'grown' | 'cut-short' | 'other';

/** Of the whole file, or of its first `limit` bytes. */
export async function fingerprintFile(input: {
  file: string;
  limit?: number;
}): Promise<Fingerprint> {
  const limit = input.limit ?? Infinity;
  const hash = createHash('sha256');
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  const handle = await open(input.file, 'r');
  let size = 0;
  let marks = '';
  let nextMark = FIRST_MARK;
  try {
    while (size < limit) {
      const { bytesRead } = await handle.read(buffer, 0, Math.min(CHUNK_BYTES, limit - size));
      if (bytesRead === 0) break;
      for (let at = 0; at < bytesRead;) {
        const length = Math.min(bytesRead - at, nextMark - size);
        hash.update(buffer.subarray(at, at + length));
        at += length;
        size += length;
        if (size < nextMark) continue;
        marks += hash.copy().digest('hex').slice(0, MARK_LENGTH);
        nextMark += Math.min(nextMark, CHUNK_BYTES);
      }
    }
  } finally {
    await handle.close();
  }
  return { size, hash: hash.digest('hex'), marks };
}

/** Tells whether a file is still the one that was written. `original` makes a cut-off one certain. */
export async function recogniseFile(input: {
  file: string;
  size: number;
  written: Fingerprint;
  original: string | null;
}): Promise<Likeness> {
  const { file, written, original } = input;
  const found = await fingerprintFile({ file, limit: written.size });
  if (found.size === written.size) {
    if (found.hash !== written.hash) return 'other';
    return input.size > written.size ? 'grown' : 'same';
  }
  if (original !== null) {
    const start = await fingerprintFile({ file: original, limit: found.size });
    return start.hash === found.hash ? 'cut-short' : 'other';
  }
  const provable = found.size === 0 || found.marks !== '';
  return provable && written.marks.startsWith(found.marks) ? 'cut-short' : 'other';
}
