import { createHash } from 'node:crypto';
import { withBytes, type ByteSource } from './byte-source.ts';
import { readFlacHeader } from './containers/flac-blocks.ts';
import { readPages } from './containers/ogg-pages.ts';
import { audioBounds, type ByteRange } from './mpeg/audio-bounds.ts';

const CHUNK_BYTES = 1 << 20;
const SAMPLE_BYTES = 1 << 14;
const MAX_BOXES = 100;

/** A digest that ignores tags. Unless `whole` is set, it reads only one sample of the audio. */
export function audioDigest({ file, whole }: { file: string; whole: boolean }): Promise<string> {
  return withBytes(file, async (source) => {
    const ofOgg = await oggDigest(source, whole);
    if (ofOgg !== null) return ofOgg;
    const { start, end } = (await mp4Data(source)) ??
      (await flacData(source)) ??
      (await audioBounds(source)) ?? { start: 0, end: source.size };
    const from = whole ? start : Math.floor((start + end) / 2);
    const to = whole ? end : Math.min(end, from + SAMPLE_BYTES);
    const hash = createHash('sha256').update(`${end - start} `);
    for (let at = from; at < to; at += CHUNK_BYTES)
      hash.update(await source.read(at, Math.min(CHUNK_BYTES, to - at)));
    return hash.digest('hex');
  });
}

/** Of the pages' content alone, since longer tags change the pages' numbers. Null if not Ogg. */
async function oggDigest(source: ByteSource, whole: boolean): Promise<string | null> {
  const hash = createHash('sha256');
  let start: number | null = null;
  let end = 0;
  for await (const page of readPages(source)) {
    if (start === null && page.granule <= 0n) continue;
    start ??= page.end - page.whole.length;
    ({ end } = page);
    hash.update(page.body);
    if (!whole && end - start >= SAMPLE_BYTES) break;
  }
  if (start === null) return null;
  // Whatever follows a damaged page counts too.
  for (let at = end; whole && at < source.size; at += CHUNK_BYTES)
    hash.update(await source.read(at, CHUNK_BYTES));
  return hash.update(` ${source.size - start}`).digest('hex');
}

async function flacData(source: ByteSource): Promise<ByteRange | null> {
  const header = await readFlacHeader(source).catch(() => null);
  return header && { start: header.end, end: source.size };
}

async function mp4Data(source: ByteSource): Promise<ByteRange | null> {
  for (let at = 0, count = 0; count < MAX_BOXES; count += 1) {
    const header = await source.read(at, 16);
    const type = header.toString('latin1', 4, 8);
    if (header.length < 16 || (at === 0 && type !== 'ftyp')) return null;
    const short = header.readUInt32BE();
    const length = short === 1 ? Number(header.readBigUInt64BE(8)) : short || source.size - at;
    if (type === 'mdat')
      return { start: at + (short === 1 ? 16 : 8), end: Math.min(at + length, source.size) };
    at += length;
  }
  return null;
}
