import NodeID3 from 'node-id3';
import { afterString, encodeFrames, WRAPPED, type Frame } from './frame.ts';
import { readFrames, readSubFrames, subFramesStart } from './read.ts';

const NO_OFFSET = 0xffff_ffff;
/** A table of contents counts its entries in one byte. */
export const MAX_LISTED = 255;
const TOP_LEVEL_AND_ORDERED = 3;

export interface TagChapter {
  startSeconds: number;
  endSeconds: number;
  title: string | null;
}

export function chapterFrames(chapters: readonly TagChapter[]): Frame[] {
  if (chapters.length === 0) return [];
  const idOf = (index: number): Buffer => Buffer.from(`ch${index}\0`);
  const frames = chapters.map(({ startSeconds, endSeconds, title }, index) => {
    const times = Buffer.alloc(16, 0xff);
    times.writeUInt32BE(Math.round(startSeconds * 1000), 0);
    times.writeUInt32BE(Math.round(endSeconds * 1000), 4);
    const details = encodeFrames(title === null ? [] : readFrames(NodeID3.create({ title })));
    return { id: 'CHAP', flags: 0, body: Buffer.concat([idOf(index), times, details]) };
  });
  const listed = chapters.slice(0, MAX_LISTED).map((_chapter, index) => idOf(index));
  const head = [Buffer.from('toc\0'), Buffer.from([TOP_LEVEL_AND_ORDERED, listed.length])];
  return [{ id: 'CTOC', flags: 0, body: Buffer.concat([...head, ...listed]) }, ...frames];
}

/** Rewrites the frames inside a chapter or table of contents. Any other frame stays as it is. */
export function withSubFrames(frame: Frame, encode: (frames: Frame[]) => Buffer): Frame {
  const { id, flags, body } = frame;
  if ((id !== 'CHAP' && id !== 'CTOC') || (flags & WRAPPED) !== 0) return frame;
  const at = subFramesStart(id, body);
  const inner = encode(readSubFrames(body.subarray(at)));
  return { ...frame, body: Buffer.concat([body.subarray(0, at), inner]) };
}

/** A chapter may give its place in bytes from the start of the file, which a new tag changes. */
export function shiftChapter(frame: Frame, audioStart: number, growth: number): Frame {
  if (frame.id !== 'CHAP' || (frame.flags & WRAPPED) !== 0) return frame;
  const body = Buffer.from(frame.body);
  const times = afterString(body, 0);
  const fields = [times + 8, times + 12];
  // Offsets that point into the old tag count from somewhere else, or are just zeros.
  if (fields.some((at) => body.readUInt32BE(at) < audioStart)) return frame;
  for (const at of fields) {
    const offset = body.readUInt32BE(at);
    if (offset !== NO_OFFSET) body.writeUInt32BE(offset + growth, at);
  }
  return { ...frame, body };
}
