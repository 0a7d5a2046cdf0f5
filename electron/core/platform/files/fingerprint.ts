import { createHash } from 'node:crypto';
import { constants, open } from 'node:fs/promises';
import { systemCode } from '../failure.ts';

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

/** A file's content as of a modification time. */
export interface FileState extends Fingerprint {
  modifiedMs: number;
}

class Fingerprinter {
  readonly #hash = createHash('sha256');
  #marks = '';
  #nextMark = FIRST_MARK;
  size = 0;

  add(bytes: Uint8Array): this {
    for (let at = 0; at < bytes.length;) {
      const length = Math.min(bytes.length - at, this.#nextMark - this.size);
      this.#hash.update(bytes.subarray(at, at + length));
      at += length;
      this.size += length;
      if (this.size < this.#nextMark) continue;
      this.#marks += this.#hash.copy().digest('hex').slice(0, MARK_LENGTH);
      this.#nextMark += Math.min(this.#nextMark, CHUNK_BYTES);
    }
    return this;
  }

  finish(): Fingerprint {
    return { size: this.size, hash: this.#hash.digest('hex'), marks: this.#marks };
  }
}

export function fingerprintBytes(bytes: Uint8Array): Fingerprint {
  return new Fingerprinter().add(bytes).finish();
}

/** Of the whole file, or of its first `limit` bytes. `uncached` reads past Linux's page cache where it can. */
export async function fingerprintFile(input: {
  file: string;
  limit?: number;
  uncached?: boolean;
}): Promise<Fingerprint> {
  const { file, limit = Infinity } = input;
  if (input.uncached && process.platform === 'linux') {
    // Direct reads need memory that starts on a page, as WebAssembly's does.
    const aligned = new Uint8Array(new WebAssembly.Memory({ initial: CHUNK_BYTES >> 16 }).buffer);
    try {
      return await read(file, constants.O_RDONLY | constants.O_DIRECT, aligned, limit);
    } catch (error) {
      if (systemCode(error) !== 'EINVAL') throw error;
    }
  }
  return read(file, constants.O_RDONLY, Buffer.allocUnsafe(CHUNK_BYTES), limit);
}

async function read(
  file: string,
  flags: number,
  buffer: Uint8Array,
  limit: number,
): Promise<Fingerprint> {
  const found = new Fingerprinter();
  const handle = await open(file, flags);
  try {
    const end = Math.min(limit, (await handle.stat()).size);
    while (found.size < end) {
      const { bytesRead } = await handle.read(buffer, 0, CHUNK_BYTES);
      if (bytesRead === 0) break;
      found.add(buffer.subarray(0, Math.min(bytesRead, end - found.size)));
    }
  } finally {
    await handle.close();
  }
  return found.finish();
}
