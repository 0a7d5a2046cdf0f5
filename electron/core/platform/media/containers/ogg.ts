import type { ByteSource } from '../byte-source.ts';
import type { Tags } from '../id3/write-tags.ts';
import { withVorbisComments } from './fields.ts';
import { encodeBlock } from './flac-blocks.ts';
import { copyRange, limitHeader, Untaggable, type Pieces } from './layout.ts';
import {
  encodePage,
  FULL_SEGMENT,
  MAX_PAGE_BYTES,
  MAX_SEGMENTS,
  readPages,
  sizeOf,
  type FoundPage,
  type Page,
} from './ogg-pages.ts';

const CONTINUED = 1;
const FIRST_PAGE = 2;
const FLAC_COMMENTS = 4;
/** How a codec's first packet starts, and how its second does, which holds the comments. */
const CODECS: [first: string, second: string][] = [
  ['OpusHead', 'OpusTags'],
  ['\x01vorbis', '\x03vorbis'],
  ['Speex   ', ''],
];

/** Replaces the comment packet. Later pages keep their content, and get new numbers if need be. */
export async function* taggedOgg(source: ByteSource, tags: Tags): Pieces {
  const pages = readPages(source);
  const first = (await pages.next()).value;
  if (!first) throw new Untaggable('it does not start as Ogg');
  const { packet, last, rest } = await readPacket(pages, first.serial);
  const head = [...paginate(withTags(first.body, packet, tags), first.serial), ...rest];
  yield first.whole;
  for (const [at, page] of head.entries())
    yield encodePage({ ...page, sequence: first.sequence + 1 + at });

  let shift = first.sequence + head.length - last.sequence;
  let { end } = last;
  for await (const page of pages) {
    // A stream that is chained after the first counts for itself.
    if (page.flags & FIRST_PAGE) shift = 0;
    if (shift !== 0) requireIntact(page);
    yield shift === 0 ? page.whole : encodePage({ ...page, sequence: page.sequence + shift });
    ({ end } = page);
  }
  // What is left may be an ID3v1 tag or a part of a page. Any more could hide pages.
  if (shift !== 0 && source.size - end > MAX_PAGE_BYTES) throw new Untaggable('a page is damaged');
  yield* copyRange(source, end);
}

/** A new checksum would pass damage off as audio. */
function requireIntact(page: FoundPage): void {
  if (!encodePage(page).equals(page.whole)) throw new Untaggable('a page is damaged');
}

/** `rest` is what follows the packet on its last page, as a page of its own. */
async function readPacket(
  pages: ReturnType<typeof readPages>,
  serial: number,
): Promise<{ packet: Buffer; last: FoundPage; rest: Page[] }> {
  const parts: Buffer[] = [];
  for (;;) {
    const last = (await pages.next()).value;
    if (!last) throw new Untaggable('its header is cut short');
    if (last.serial !== serial) throw new Untaggable('it holds several streams');
    limitHeader(last.end);
    requireIntact(last);
    const count = last.segments.findIndex((size) => size < FULL_SEGMENT) + 1;
    const size = count === 0 ? last.body.length : sizeOf(last.segments.subarray(0, count));
    parts.push(last.body.subarray(0, size));
    if (count === 0) continue;
    const segments = last.segments.subarray(count);
    const rest = {
      ...last,
      flags: last.flags & ~CONTINUED,
      granule: endsPacket(segments) ? last.granule : -1n,
      segments,
      body: last.body.subarray(size),
    };
    return { packet: Buffer.concat(parts), last, rest: segments.length > 0 ? [rest] : [] };
  }
}

const endsPacket = (segments: Uint8Array): boolean => segments.some((size) => size < FULL_SEGMENT);

const startsWith = (bytes: Buffer, text: string): boolean =>
  bytes.toString('latin1', 0, text.length) === text;

function withTags(identity: Buffer, packet: Buffer, tags: Tags): Buffer {
  if (startsWith(identity, '\x7fFLAC') && (packet.readUInt8() & 0x7f) === FLAC_COMMENTS) {
    const body = withVorbisComments(packet.subarray(4), tags);
    return encodeBlock({ type: FLAC_COMMENTS, body }, packet.readUInt8() !== FLAC_COMMENTS);
  }
  const codec = CODECS.find(([a, b]) => startsWith(identity, a) && startsWith(packet, b));
  if (!codec) throw new Untaggable('its codec is unknown');
  const { length } = codec[1];
  const comments = withVorbisComments(packet.subarray(length), tags);
  return Buffer.concat([packet.subarray(0, length), comments]);
}

function paginate(packet: Buffer, serial: number): Omit<Page, 'sequence'>[] {
  const all = new Uint8Array(Math.floor(packet.length / FULL_SEGMENT) + 1).fill(FULL_SEGMENT);
  all[all.length - 1] = packet.length % FULL_SEGMENT;
  return Array.from({ length: Math.ceil(all.length / MAX_SEGMENTS) }, (_, index) => {
    const [from, to] = [index * MAX_SEGMENTS, (index + 1) * MAX_SEGMENTS];
    const segments = all.subarray(from, to);
    return {
      flags: index === 0 ? 0 : CONTINUED,
      granule: endsPacket(segments) ? 0n : -1n,
      serial,
      segments,
      body: packet.subarray(from * FULL_SEGMENT, to * FULL_SEGMENT),
    };
  });
}
