import { open } from 'node:fs/promises';
import NodeID3 from 'node-id3';
import { AppError, messageOf } from '#shared/errors.ts';
import { withBytes, type ByteSource } from '../byte-source.ts';
import { audioBounds, leadingTags } from '../mpeg/audio-bounds.ts';
import { chapterFrames, shiftChapter, withSubFrames, type TagChapter } from './chapters.ts';
import { afterString, encodeFrames, encodeTag, UnsafeTag, WRAPPED, type Frame } from './frame.ts';
import { MAX_TAG_BYTES, readFrames } from './read.ts';
import { toVersion4 } from './version4.ts';

const CHUNK_BYTES = 1 << 20;
const FRONT_COVER = 3;
const NOTHING = Buffer.alloc(0);

export type TagVersion = 'id3v1' | 'id3v2.3' | 'id3v2.4';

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

export interface TagRequest {
  file: string;
  target: string;
  tags: Tags;
  /** Makes this the copy's only tag. Without it, tags at the end stay beside one of ID3v2.3. */
  version?: TagVersion;
  /** Leaves out the file's own pictures, those of chapters too. */
  dropPictures?: boolean;
  /** For a file that has none. */
  chapters?: readonly TagChapter[];
  /** Starts afresh where the file's own tag cannot be carried over whole. */
  force?: boolean;
}

/** A copy: new bytes around a range of the source. */
interface Layout {
  head: Buffer;
  start: number;
  end: number;
  tail: Buffer;
}

/**
 * Copies an MP3 to the new file `target`, under one tag. If its own tag cannot be carried over
 * whole, the copy is exact, and `keptBecause` says why.
 */
export function writeTags(request: TagRequest): Promise<{ keptBecause: string | null }> {
  return withBytes(request.file, async (source) => {
    let keptBecause: string | null = null;
    const { head, start, end, tail } = await layOut(source, request, true).catch(
      (error: unknown) => {
        if (request.force) return layOut(source, request, false);
        keptBecause = messageOf(error);
        return { head: NOTHING, start: 0, end: source.size, tail: NOTHING };
      },
    );
    const output = await open(request.target, 'wx');
    try {
      await output.writeFile(head);
      for (let at = start; at < end; at += CHUNK_BYTES) {
        await output.writeFile(await source.read(at, Math.min(CHUNK_BYTES, end - at)));
      }
      await output.writeFile(tail);
    } finally {
      await output.close();
    }
    return { keptBecause };
  });
}

async function layOut(source: ByteSource, request: TagRequest, merge: boolean): Promise<Layout> {
  const { file, tags, version, dropPictures, chapters = [] } = request;
  const { end: start } = await leadingTags(source);
  if (!merge && start >= source.size)
    throw new AppError('not-audio', 'It is only a tag, not audio.');
  const end = (version && (await audioBounds(source))?.end) ?? source.size;
  // Values from the tags that are being removed, so that they are not lost.
  const known = version ? await (await import('../probe.ts')).commonTags({ file }) : {};
  if (version === 'id3v1') {
    const { encodeVersion1 } = await import('./version1.ts');
    return { head: NOTHING, start, end, tail: encodeVersion1({ ...known, ...tags }) };
  }
  let existing = merge ? await existingFrames(source) : [];
  if (version === 'id3v2.3') existing = existing.filter(({ id }) => id !== 'TDRC');
  if (dropPictures) existing = withoutPictures(existing);
  const requested = [...readFrames(createTag(tags)), ...chapterFrames(chapters)];
  const rest = readFrames(
    createTag({ ...known, cover: merge || dropPictures ? undefined : known.cover }),
  );
  const frames = [requested, existing, rest].reduce(addMissing);
  const encode = (all: Frame[]): Buffer =>
    version === 'id3v2.4' ? encodeTag(toVersion4(all), 4) : encodeTag(all);
  const growth = encode(frames).length - start;
  const head = encode(frames.map((frame) => shiftChapter(frame, start, growth)));
  return { head, start, end, tail: NOTHING };
}

async function existingFrames(source: ByteSource): Promise<Frame[]> {
  const { tags, end: afterTags } = await leadingTags(source);
  if (afterTags > MAX_TAG_BYTES) throw new UnsafeTag('it is too large');
  let frames: Frame[] = [];
  for (const { start, end } of tags) {
    if (end > source.size) throw new UnsafeTag('it is cut short');
    const found = readFrames(await source.read(start, end - start));
    frames = addMissing(
      frames,
      found.filter(({ body }) => body.length > 0),
    );
  }
  return frames;
}

function addMissing(frames: Frame[], others: Frame[]): Frame[] {
  const taken = new Set(frames.map(slotOf));
  return [...frames, ...others.filter((frame) => !taken.has(slotOf(frame)))];
}

function withoutPictures(frames: Frame[]): Frame[] {
  return frames
    .filter(({ id }) => id !== 'APIC')
    .map((frame) => withSubFrames(frame, (inner) => encodeFrames(withoutPictures(inner))));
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
