import type { ByteSource } from '../byte-source.ts';
import type { Tags } from '../id3/write-tags.ts';
import { mp4Items } from './fields.ts';
import { copyRange, readExactly, Untaggable, type Pieces } from './layout.ts';
import { box, boxesIn, boxHeader, withBox } from './mp4-boxes.ts';

const MAX_BOXES = 1000;
const VERSION_AND_FLAGS = Buffer.alloc(4);
const ITUNES_HANDLER = box('hdlr', [Buffer.alloc(8), Buffer.from('mdirappl'), Buffer.alloc(9)]);
const ABOVE_OFFSETS = new Set(['trak', 'mdia', 'minf', 'stbl']);
/** Boxes that mean offsets in other places too, which would be left pointing at the wrong bytes. */
const UNMOVABLE: Record<string, string> = { mvex: 'it is fragmented', saio: 'it is encrypted' };

/** Changes only `moov`, and in it only the tags and the offsets of what follows it. */
export async function* taggedMp4(source: ByteSource, tags: Tags): Pieces {
  const { start, size, headerSize } = await findMovie(source);
  const end = start + size;
  const old = await readExactly(source, start + headerSize, size - headerSize);
  const movie = box('moov', [
    withBox(old, 'udta', (userData) => withBox(userData, 'meta', (meta) => withItems(meta, tags))),
  ]);
  shiftOffsets(movie.subarray(8), end, movie.length - size);
  yield* copyRange(source, 0, start);
  yield movie;
  yield* copyRange(source, end);
}

async function findMovie(
  source: ByteSource,
): Promise<{ start: number; size: number; headerSize: number }> {
  for (let start = 0, seen = 0; start < source.size && seen < MAX_BOXES; seen += 1) {
    const header = boxHeader(await source.read(start, 16), source.size - start);
    if (header.type === 'moov') return { start, ...header };
    start += header.size;
  }
  throw new Untaggable('it has no index');
}

function withItems(meta: Buffer | undefined, tags: Tags): Buffer {
  // QuickTime's form of this box has no version.
  const hasVersion = meta?.toString('latin1', 4, 8) !== 'hdlr';
  const content = meta?.subarray(hasVersion ? 4 : 0) ?? ITUNES_HANDLER;
  const handler = boxesIn(content).find(({ type }) => type === 'hdlr');
  if (handler?.body.toString('latin1', 8, 12) !== 'mdir')
    throw new Untaggable('its tags are of an unknown kind');
  const items = mp4Items(tags);
  const replaced = new Set(items.map((item) => item.toString('latin1', 4, 8)));
  // The genre as a number.
  if (tags.genre) replaced.add('gnre');
  const changed = withBox(content, 'ilst', (list) => {
    const kept = (list ? boxesIn(list) : []).filter(({ type }) => !replaced.has(type));
    return Buffer.concat([...items, ...kept.map(({ whole }) => whole)]);
  });
  return Buffer.concat([VERSION_AND_FLAGS, changed]);
}

/** In every track, so a chapter track follows its titles and pictures too. */
function shiftOffsets(parent: Buffer, from: number, growth: number): void {
  for (const { type, body } of boxesIn(parent)) {
    if (Object.hasOwn(UNMOVABLE, type)) throw new Untaggable(UNMOVABLE[type]);
    if (ABOVE_OFFSETS.has(type)) shiftOffsets(body, from, growth);
    if (type !== 'stco' && type !== 'co64') continue;
    for (let index = 0; index < body.readUInt32BE(4); index += 1) {
      if (type === 'stco') {
        const offset = body.readUInt32BE(8 + index * 4);
        if (offset >= from) body.writeUInt32BE(offset + growth, 8 + index * 4);
      } else {
        const offset = body.readBigUInt64BE(8 + index * 8);
        if (offset >= from) body.writeBigUInt64BE(offset + BigInt(growth), 8 + index * 8);
      }
    }
  }
}
