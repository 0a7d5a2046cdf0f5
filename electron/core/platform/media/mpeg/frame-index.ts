import type { ByteSource } from '../byte-source.ts';
import { audioBounds } from './audio-bounds.ts';
import { forEachFrame } from './count-frames.ts';
import { CannotJoin } from './layer3.ts';
import { readGapless, type Gapless } from './xing.ts';

/** The bits of a header for the version, the layer and the sample rate. */
const FORMAT_BITS = 0x1e0c00;
const LAYER_BITS = 0x060000;
const LAYER_3 = 0x020000;
const MONO = 0xc0;
const MAX_FRAME_BYTES = 2000;

/** An MP3's frames by their number. */
export interface FrameIndex {
  count: number;
  /** The first frame. */
  model: Buffer;
  /** How many frames have each bit rate index. */
  bitRates: Map<number, number>;
  gapless: Gapless | null;
  /** Without the junk between them. Numbers outside the file are left out. */
  read: (first: number, after: number) => Promise<Buffer[]>;
}

/** Refuses any file but one of layer 3 frames with a single sample rate and number of channels. */
export async function indexFrames(source: ByteSource): Promise<FrameIndex> {
  const bounds = await audioBounds(source);
  if (bounds === null) throw new CannotJoin('The file has no frames.');
  const offsets: number[] = [];
  const sizes: number[] = [];
  const bitRates = new Map<number, number>();
  let format: number | undefined;
  await forEachFrame({ ...source, size: bounds.end }, (offset, bytes, _seconds, header) => {
    if (offset + bytes > bounds.end) return;
    const own = (header & FORMAT_BITS) | Number((header & MONO) === MONO);
    if (own !== (format ??= own) || (header & LAYER_BITS) !== LAYER_3)
      throw new CannotJoin('The frames are not all of one kind.');
    const rateIndex = (header >>> 12) & 15;
    bitRates.set(rateIndex, (bitRates.get(rateIndex) ?? 0) + 1);
    offsets.push(offset);
    sizes.push(bytes);
  });

  async function read(first: number, after: number): Promise<Buffer[]> {
    const frames: Buffer[] = [];
    const end = Math.min(after, offsets.length);
    for (let at = Math.max(first, 0); at < end;) {
      const start = offsets[at] ?? 0;
      const bytes = await source.read(start, (end - at) * (sizes[at] ?? 0) + MAX_FRAME_BYTES);
      const before = at;
      for (; at < end; at += 1) {
        const from = (offsets[at] ?? 0) - start;
        const to = from + (sizes[at] ?? 0);
        if (to > bytes.length) break;
        frames.push(bytes.subarray(from, to));
      }
      if (at === before) throw new CannotJoin('The file became shorter.');
    }
    return frames;
  }

  const [model] = await read(0, 1);
  if (!model) throw new CannotJoin('The file has no frames.');
  const head = await source.read(bounds.start, MAX_FRAME_BYTES);
  return { count: offsets.length, model, bitRates, gapless: readGapless(head), read };
}
