import { open } from 'node:fs/promises';
import NodeID3 from 'node-id3';
import { messageOf } from '#shared/errors.ts';
import { leadingTags } from './audio-bounds.ts';
import { withBytes, type ByteSource } from './byte-source.ts';
import { afterString, encodeTag, UnsafeTag, type Frame } from './id3-frame.ts';
import { MOST_TAG_BYTES, readFrames } from './id3-read.ts';

const CHUNK_BYTES = 1 << 20;
const FRONT_COVER = 3;
const NO_OFFSET = 0xffff_ffff;
/** Compressed, encrypted or grouped: the body does not start with its fields. */
const WRAPPED = 0xe0;

/** What is left out stays as the file has it. */
export interface Tags {
  title?: string;
  album?: string;
  artist?: string;
  year?: number;
  track?: number;
  genre?: string;
  comment?: string;
  cover?: { type: string; bytes: Uint8Array };
}

/**
 * Copies an MP3 to the new file `target`, under one ID3v2.3 tag. If its own tag cannot be carried
 * over whole, the copy is exact, and `keptBecause` says why.
 */
export function writeTags(input: {
  file: string;
  target: string;
  tags: Tags;
}): Promise<{ keptBecause: string | null }> {
  return withBytes(input.file, async (source) => {
    const { tag, from, keptBecause } = await mergeTags(source, input.tags).then(
      (merged) => ({ ...merged, keptBecause: null }),
      (error: unknown) => ({ tag: Buffer.alloc(0), from: 0, keptBecause: messageOf(error) }),
    );
    const output = await open(input.target, 'wx');
    try {
      await output.writeFile(tag);
      for (let at = from; at < source.size; at += CHUNK_BYTES) {
        await output.writeFile(await source.read(at, CHUNK_BYTES));
      }
    } finally {
      await output.close();
    }
    return { keptBecause };
  });
}

/** The new tag, and where the bytes that follow it start in the source. */
async function mergeTags(source: ByteSource, tags: Tags): Promise<{ tag: Buffer; from: number }> {
  const { tags: ranges, end: from } = await leadingTags(source);
  if (from > MOST_TAG_BYTES) throw new UnsafeTag('it is too large');
  const theirs: Frame[] = [];
  for (const { start, end } of ranges) {
    if (end > source.size) throw new UnsafeTag('it is cut short');
    const earlier = new Set(theirs.map(slotOf));
    const frames = readFrames(await source.read(start, end - start));
    theirs.push(...frames.filter((frame) => frame.body.length > 0 && !earlier.has(slotOf(frame))));
  }
  const ours = readFrames(createTag(tags));
  const replaced = new Set(ours.map(slotOf));
  const frames = [...ours, ...theirs.filter((frame) => !replaced.has(slotOf(frame)))];
  const growth = encodeTag(frames).length - from;
  return { tag: encodeTag(frames.map((frame) => shiftChapter(frame, from, growth))), from };
}

function createTag({ cover, comment, year, track, ...text }: Tags): Buffer {
  return NodeID3.create({
    ...text,
    year: year?.toString(),
    trackNumber: track?.toString(),
    ...(comment && { comment: { language: 'eng', text: comment } }),
    ...(cover && {
      image: {
        mime: cover.type,
        type: { id: FRONT_COVER },
        description: '',
        imageBuffer: Buffer.from(cover.bytes),
      },
    }),
  });
}

/** Frames with the same slot say the same thing, so a tag needs only one of them. */
function slotOf({ id, flags, body }: Frame): string {
  if (id === 'TDRC') return 'TYER';
  if (id.startsWith('T') && id !== 'TXXX') return id;
  const content = body.toString('latin1');
  if ((flags & WRAPPED) !== 0) return id + content;
  if (id === 'CHAP' || id === 'CTOC') return id + content.slice(0, afterString(body, 0));
  if (id === 'APIC' && body[afterString(body, 1)] === FRONT_COVER) return 'front cover';
  // Comments that have a description belong to programs, such as iTunes' gapless data.
  const undescribed = body[0] === 0 ? /^\0/ : /^(\xff\xfe|\xfe\xff)?\0\0/;
  return id === 'COMM' && undescribed.test(content.slice(4)) ? 'comment' : id + content;
}

/** A chapter may give its place in bytes from the start of the file, which a new tag changes. */
function shiftChapter(frame: Frame, audioStart: number, growth: number): Frame {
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
