import type { ByteSource } from '../byte-source.ts';

export const CHUNK_BYTES = 1 << 20;
/** The most of a file's tags and index that is held in memory. */
const MAX_HEADER_BYTES = 64_000_000;

/** A file, piece by piece. */
export type Pieces = AsyncGenerator<Uint8Array>;

/** The file cannot be tagged without risk. The message says why. */
export class Untaggable extends Error {}

export function limitHeader(bytes: number): void {
  if (bytes > MAX_HEADER_BYTES) throw new Untaggable('its header is too large');
}

export async function readExactly(source: ByteSource, at: number, length: number): Promise<Buffer> {
  limitHeader(length);
  if (at + length > source.size) throw new Untaggable('its header is cut short');
  return source.read(at, length);
}

export async function* copyRange(source: ByteSource, start: number, end = source.size): Pieces {
  for (let at = start; at < end; at += CHUNK_BYTES)
    yield await source.read(at, Math.min(CHUNK_BYTES, end - at));
}
