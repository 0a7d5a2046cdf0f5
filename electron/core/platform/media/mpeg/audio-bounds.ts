import type { ByteSource } from '../byte-source.ts';
import { ID3_HEADER_BYTES, tagLength } from '../id3/read.ts';
import { findFrames, frameSeconds } from './frames.ts';

const WINDOW_BYTES = 1 << 16;
const MAX_JUNK_BYTES = 1 << 20;
/** Enough for nearly every file, and quick on a slow stick. */
const QUICK_SCAN_BYTES = 1 << 14;
const MAX_TAGS = 16;
const ID3V1_BYTES = 128;
const APE_FOOTER_BYTES = 32;
const LYRICS_FOOTER_BYTES = 15;

export interface ByteRange {
  start: number;
  end: number;
}

/** The ID3v2 tags that a file starts with, and where they and any zeros after them end. */
export async function leadingTags(source: ByteSource): Promise<{ tags: ByteRange[]; end: number }> {
  const tags: ByteRange[] = [];
  let at = 0;
  while (tags.length < MAX_TAGS) {
    at = await skipZeros(source, at);
    const length = tagLength(await source.read(at, ID3_HEADER_BYTES));
    if (length === null) break;
    tags.push({ start: at, end: at + length });
    at += length;
  }
  return { tags, end: at };
}

/** The frames of an MP3, MP2 or AAC file, whatever tags surround them. Null if it has none. */
export async function audioBounds(source: ByteSource): Promise<ByteRange | null> {
  const { end: afterTags } = await leadingTags(source);
  const junk =
    findFrames(await source.read(afterTags, QUICK_SCAN_BYTES)) ??
    findFrames(await source.read(afterTags, MAX_JUNK_BYTES));
  if (junk === null) return null;
  const start = afterTags + junk;
  let end = source.size;
  for (let count = 0; count < MAX_TAGS; count += 1) {
    const length = await trailingTagLength(source, end);
    if (!(length > 0 && end - length > start)) break;
    end -= length;
  }
  return { start, end };
}

async function skipZeros(source: ByteSource, start: number): Promise<number> {
  for (let at = start; at < source.size; at += WINDOW_BYTES) {
    const found = (await source.read(at, WINDOW_BYTES)).findIndex((byte) => byte !== 0);
    if (found !== -1) return at + found;
  }
  return source.size;
}

/** The length of the APE, Lyrics3, ID3v2 or ID3v1 tag that ends at `end`, or 0. */
async function trailingTagLength(source: ByteSource, end: number): Promise<number> {
  const tail = await source.read(end - ID3V1_BYTES, ID3V1_BYTES);
  const ape = tail.subarray(-APE_FOOTER_BYTES);
  if (ape.toString('latin1', 0, 8) === 'APETAGEX') {
    const hasHeader = ape.readUInt32LE(20) >>> 31 === 1;
    return ape.readUInt32LE(12) + (hasHeader ? APE_FOOTER_BYTES : 0);
  }
  const text = tail.toString('latin1');
  const [, lyrics] = /(\d{6})LYRICS200$/.exec(text) ?? [];
  if (lyrics !== undefined) return Number(lyrics) + LYRICS_FOOTER_BYTES;
  const appended = tagLength(tail.subarray(-ID3_HEADER_BYTES), '3DI');
  return appended ?? (text.startsWith('TAG') ? ID3V1_BYTES : 0);
}

/** The sample rate of the first frame. Null unless that is an MP3 frame. */
export async function mp3Rate(source: ByteSource): Promise<number | null> {
  const bounds = await audioBounds(source);
  if (!bounds) return null;
  const header = await source.read(bounds.start, 4);
  const [version, layer] = [(header.readUInt8(1) >> 3) & 3, (header.readUInt8(1) >> 1) & 3];
  // The codes are 1 for layer 3, and 3 for MPEG-1, whose frames are twice as long.
  return layer === 1 ? Math.round((version === 3 ? 1152 : 576) / frameSeconds(header, 0)) : null;
}
