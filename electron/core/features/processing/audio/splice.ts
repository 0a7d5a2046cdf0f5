import { cancelled } from '../../../platform/failure.ts';
import { onUserDisk } from '../../../platform/files/user-disk.ts';
import { withBytes } from '../../../platform/media/byte-source.ts';
import { indexFrames, type FrameIndex } from '../../../platform/media/mpeg/frame-index.ts';
import { frameSeconds } from '../../../platform/media/mpeg/frames.ts';
import {
  CannotJoin,
  channelsOf,
  DECODER_DELAY,
  frameSamples,
  MAX_BIT_RATE_INDEX,
  readReservoir,
  repack,
  startAlike,
  writeReservoir,
} from '../../../platform/media/mpeg/layer3.ts';
import { writeMp3, type AppendFrames } from '../../../platform/media/mpeg/write-mp3.ts';
import {
  bridgeRateIndex,
  encodeBridges,
  RESERVOIR_FRAMES,
  type Bridge,
  type Layout,
} from './bridges.ts';
import type { Work } from './encoder.ts';
import { bytesPerSample } from './pcm.ts';
import type { Plan } from './plan.ts';

/** Encoded on each side of a join. Fewer could not save up a full bit reservoir. */
const BRIDGE_FRAMES = 20;
/** How many frames at each end of a bridge may give way to the source's, to find a fit. */
const SEAM_CHOICES = 12;
/** The bridges are held in memory. With more pieces the file is encoded. */
const MAX_PIECES = 200;
const COPY_FRAMES = 2048;

/**
 * Makes the planned audio from an MP3's own frames. Only the announcement and a bridge across each
 * join are encoded. The plan's cuts must be whole frames. Throws `CannotJoin` if the file is unfit.
 */
export function splice(work: Work, file: string, plan: Plan): Promise<void> {
  const unlessCancelled = <Value>(call: () => Promise<Value>): Promise<Value> =>
    work.signal.aborted ? Promise.reject(cancelled()) : call();
  return withBytes(
    file,
    async ({ size, read }) => {
      if (plan.kept.length > MAX_PIECES) throw new CannotJoin('There are too many cuts.');
      const source = {
        size,
        read: (...range: [number, number]) => unlessCancelled(() => read(...range)),
      };
      const index = await indexFrames(source);
      const { layout, count, padding } = layOut(index, plan);
      const bridges = bridgesOf(layout, count, plan.kept.at(-1)?.isOpen ?? false);
      const encoded = bridges.length > 0 ? await encodeBridges(work, layout, bridges) : [];
      await writeMp3(work.target, async (append) => {
        let next = 0;
        for (const [at, bridge] of bridges.entries()) {
          const { first, frames } = await fit(layout, bridge, encoded[at] ?? [], count);
          await copy(layout, next, first, append);
          await append(frames);
          next = first + frames.length;
        }
        await copy(layout, next, count, append);
        return index.gapless && { delay: index.gapless.delay, padding };
      });
    },
    onUserDisk,
  );
}

/** The result keeps the source's delay, so that its frames and the source's lie on one grid. */
function layOut(
  index: FrameIndex,
  { recipe, lead, kept }: Plan,
): { layout: Layout; count: number; padding: number } {
  const samples = frameSamples(recipe.sampleRate);
  const rate = Math.round(samples / frameSeconds(index.model, 0));
  if (rate !== recipe.sampleRate || channelsOf(index.model) !== recipe.channels)
    throw new CannotJoin('The frames are not what the header says.');
  const { gapless } = index;
  const delay = gapless ? gapless.delay + DECODER_DELAY : 0;
  const sourceEnd = index.count * samples - Math.max(0, (gapless?.padding ?? 0) - DECODER_DELAY);
  let at = delay + lead.length / bytesPerSample(recipe);
  const pieces = kept.flatMap(({ startSeconds, endSeconds, fadesIn, fadesOut, isOpen }) => {
    const start = delay + Math.round(startSeconds * rate);
    const end = isOpen ? sourceEnd : Math.min(sourceEnd, delay + Math.round(endSeconds * rate));
    if (end <= start) return [];
    at += end - start;
    return [{ at: at - (end - start), start, length: end - start, fadesIn, fadesOut }];
  });
  if (pieces.length === 0) throw new CannotJoin('The file ends before what is kept.');
  const count = Math.ceil(at / samples);
  const layout = { index, format: recipe, lead: { pcm: lead, at: delay }, pieces };
  return { layout, count, padding: count * samples - at + DECODER_DELAY };
}

function bridgesOf({ pieces, format, lead }: Layout, count: number, isOpen: boolean): Bridge[] {
  const samples = frameSamples(format.sampleRate);
  const joins = pieces
    .filter(({ at, start }, number) => number > 0 || at !== start || lead.pcm.length > 0)
    .map(({ at }) => ({ frame: Math.floor(at / samples), opens: at === pieces[0]?.at }));
  if (!isOpen) joins.push({ frame: count, opens: false });
  const bridges: Bridge[] = [];
  for (const { frame, opens } of joins) {
    const first = opens ? 0 : Math.max(0, frame - BRIDGE_FRAMES);
    const after = Math.min(count, frame + BRIDGE_FRAMES + 1);
    const last = bridges.at(-1);
    if (last && first <= last.after) last.after = after;
    else bridges.push({ first, after });
  }
  return bridges;
}

/** The number of the source's frame that has the place of one of the result's. */
function sourceFrame({ pieces, format }: Layout, frame: number): number {
  const samples = frameSamples(format.sampleRate);
  const piece = pieces.findLast(({ at }) => at <= frame * samples) ?? pieces[0];
  return frame + ((piece?.start ?? 0) - (piece?.at ?? 0)) / samples;
}

/** Shortens a bridge to where its windows match the source's, and fills in what the source borrows. */
async function fit(
  layout: Layout,
  { first, after }: Bridge,
  encoded: readonly Buffer[],
  count: number,
): Promise<{ first: number; frames: Buffer[] }> {
  const { index } = layout;
  async function seam(from: number, direction: 1 | -1): Promise<number> {
    for (let tried = 0; tried < SEAM_CHOICES; tried += 1) {
      const at = from + tried * direction;
      const number = sourceFrame(layout, at);
      const [own] = await index.read(number, number + 1);
      const fresh = encoded[at - first];
      if (own && fresh && startAlike(own, fresh)) return at;
    }
    // Windows that differ leave a faint error in one frame, which is less than encoding it all would.
    return from;
  }
  const start = first === 0 ? 0 : await seam(first, 1);
  const end = after === count ? count : await seam(after - 1, -1);
  const number = sourceFrame(layout, end);
  const earlier = end === count ? [] : await index.read(number - RESERVOIR_FRAMES, number + 1);
  const next = earlier.pop();
  const borrowed = next ? readReservoir(earlier, next) : Buffer.alloc(0);
  for (let rateIndex = bridgeRateIndex(index); rateIndex <= MAX_BIT_RATE_INDEX; rateIndex += 1) {
    const frames = repack(encoded.slice(start - first, end - first), {
      model: index.model,
      rateIndex,
      spareBytes: borrowed.length,
    });
    if (!frames) continue;
    writeReservoir(frames, borrowed);
    return { first: start, frames };
  }
  throw new CannotJoin('A bridge has no room for the bit reservoir.');
}

async function copy(
  layout: Layout,
  first: number,
  after: number,
  append: AppendFrames,
): Promise<void> {
  const shift = sourceFrame(layout, first) - first;
  for (let at = first; at < after; at += COPY_FRAMES)
    await append(await layout.index.read(at + shift, Math.min(at + COPY_FRAMES, after) + shift));
}
