import type { ByteSource } from '../byte-source.ts';
import type { ByteRange } from '../mpeg/audio-bounds.ts';
import type { FoundChapter } from './model.ts';

const TICKS_PER_SECOND = 10_000_000;
const MAX_BOXES = 1000;
/** 255 chapters, each a time and a title of up to 255 bytes. */
const MAX_LIST_BYTES = 70_000;

/** The chapter list that Nero's and many audiobook tools put into an MP4. */
export async function readNeroChapters(source: ByteSource): Promise<FoundChapter[]> {
  let box: ByteRange | null = { start: 0, end: source.size };
  for (const name of ['moov', 'udta', 'chpl']) box &&= await findBox(source, box, name);
  if (box === null) return [];
  const list = await source.read(box.start, Math.min(box.end - box.start, MAX_LIST_BYTES));
  const chapters: FoundChapter[] = [];
  let at = list[0] === 0 ? 4 : 8;
  const count = list[at++] ?? 0;
  while (chapters.length < count && at + 9 <= list.length) {
    const end = at + 9 + list.readUInt8(at + 8);
    chapters.push({
      startSeconds: Number(list.readBigUInt64BE(at)) / TICKS_PER_SECOND,
      title: list.toString('utf8', at + 9, end),
    });
    at = end;
  }
  return chapters;
}

async function findBox(
  source: ByteSource,
  parent: ByteRange,
  name: string,
): Promise<ByteRange | null> {
  for (let at = parent.start, seen = 0; at < parent.end && seen < MAX_BOXES; seen += 1) {
    const header = await source.read(at, 16);
    if (header.length < 16) break;
    const isWide = header.readUInt32BE() === 1;
    const size = isWide ? Number(header.readBigUInt64BE(8)) : header.readUInt32BE();
    if (size < 8) break;
    if (header.toString('latin1', 4, 8) === name) {
      const start = at + (isWide ? 16 : 8);
      return { start, end: Math.max(start, at + size) };
    }
    at += size;
  }
  return null;
}
