import type { ByteSource } from '../byte-source.ts';
import { CHUNK_BYTES } from './layout.ts';

const HEADER_BYTES = 27;
const CHECKSUM_AT = 22;
export const FULL_SEGMENT = 255;
export const MAX_SEGMENTS = 255;
export const MAX_PAGE_BYTES = HEADER_BYTES + MAX_SEGMENTS * (1 + FULL_SEGMENT);

export interface Page {
  flags: number;
  /** The time at the page's end. It is 0 in headers, and -1 if no packet ends on the page. */
  granule: bigint;
  serial: number;
  sequence: number;
  /** The sizes of the body's segments. One that is not full ends a packet. */
  segments: Uint8Array;
  body: Buffer;
}

export type FoundPage = Page & { whole: Buffer; end: number };

/** Stops at the first bytes that are not a whole page. */
export async function* readPages(source: ByteSource): AsyncGenerator<FoundPage, undefined> {
  let rest: Buffer = Buffer.alloc(0);
  for (let at = 0; ;) {
    if (rest.length < MAX_PAGE_BYTES && at + rest.length < source.size)
      rest = await source.read(at, CHUNK_BYTES);
    if (rest.length < HEADER_BYTES || rest.toString('latin1', 0, 4) !== 'OggS') return;
    const bodyAt = HEADER_BYTES + rest.readUInt8(HEADER_BYTES - 1);
    const segments = rest.subarray(HEADER_BYTES, bodyAt);
    const size = bodyAt + sizeOf(segments);
    if (size > rest.length) return;
    at += size;
    yield {
      flags: rest.readUInt8(5),
      granule: rest.readBigInt64LE(6),
      serial: rest.readUInt32LE(14),
      sequence: rest.readUInt32LE(18),
      segments,
      body: rest.subarray(bodyAt, size),
      whole: rest.subarray(0, size),
      end: at,
    };
    rest = rest.subarray(size);
  }
}

export function sizeOf(segments: Uint8Array): number {
  return segments.reduce((sum, size) => sum + size, 0);
}

export function encodePage({ flags, granule, serial, sequence, segments, body }: Page): Buffer {
  const page = Buffer.concat([Buffer.alloc(HEADER_BYTES), segments, body]);
  page.write('OggS');
  page.writeUInt8(flags, 5);
  page.writeBigInt64LE(granule, 6);
  page.writeUInt32LE(serial, 14);
  page.writeUInt32LE(sequence >>> 0, 18);
  page.writeUInt8(segments.length, HEADER_BYTES - 1);
  page.writeInt32LE(checksum(page), CHECKSUM_AT);
  return page;
}

/** Ogg's CRC-32 takes the highest bit first, unlike zlib's. */
const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let value = byte << 24;
  for (let bit = 0; bit < 8; bit += 1) value = (value << 1) ^ (value < 0 ? 0x04c1_1db7 : 0);
  return value;
});

function checksum(page: Buffer): number {
  let sum = 0;
  for (let at = 0; at < page.length; at += 1)
    sum = (sum << 8) ^ (CRC_TABLE[(sum >>> 24) ^ (page[at] as number)] as number);
  return sum;
}
