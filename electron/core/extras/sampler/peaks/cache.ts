import { randomUUID } from 'node:crypto';
import { readFile, rm, utimes, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { makeFolder } from '../../../platform/files/make-folder.ts';
import { renameFile } from '../../../platform/files/rename.ts';
import { trimFolder } from '../../../platform/files/trim-folder.ts';
import { Peaks } from './scan.ts';

/** Room for some 160 hours. */
const MAX_BYTES = 200_000_000;
/** The count of frames and that of values, as doubles. */
const HEADER_BYTES = 16;
/** The fraction of the limit that may be written before the folder's size is checked again. */
const SLACK = 0.01;

/** Peaks on disk. The least recently used go first, and a damaged entry counts as none. */
export class PeakCache {
  readonly #folder: string;
  readonly #maxBytes: number;
  #unmeasured = Infinity;

  constructor(folder: string, maxBytes = MAX_BYTES) {
    this.#folder = folder;
    this.#maxBytes = maxBytes;
  }

  async read(name: string): Promise<Peaks | null> {
    const file = path.join(this.#folder, name);
    const bytes = await readFile(file).catch(() => null);
    if (bytes === null || bytes.length < HEADER_BYTES) return null;
    if (bytes.readDoubleLE(8) * 2 !== bytes.length - HEADER_BYTES) return null;
    await utimes(file, new Date(), new Date()).catch(() => undefined);
    const peaks = new Peaks();
    const { buffer } = new Uint8Array(bytes.subarray(HEADER_BYTES));
    peaks.append(new Int16Array(buffer), bytes.readDoubleLE(0));
    return peaks;
  }

  /** Never fails: on a full disk the peaks are found again next time. */
  async write(name: string, { pairs, frames }: Peaks): Promise<void> {
    const header = Buffer.alloc(HEADER_BYTES);
    header.writeDoubleLE(frames, 0);
    header.writeDoubleLE(pairs.length, 8);
    const unfinished = path.join(this.#folder, `${randomUUID()}.new`);
    try {
      await makeFolder(this.#folder);
      await writeFile(unfinished, [header, pairs]);
      await renameFile(unfinished, path.join(this.#folder, name));
      this.#unmeasured += pairs.byteLength;
      if (this.#unmeasured <= this.#maxBytes * SLACK) return;
      this.#unmeasured = 0;
      await trimFolder(this.#folder, this.#maxBytes);
    } catch {
      await rm(unfinished, { force: true }).catch(() => undefined);
    }
  }
}
