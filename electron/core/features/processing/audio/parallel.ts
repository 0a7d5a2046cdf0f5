import { open, rm, type FileHandle } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import PQueue from 'p-queue';
import type { AudioRecipe } from '#shared/devices/processing-options.ts';
import { clamp } from '#shared/numbers.ts';
import { acquireSlot } from '../../../platform/jobs/acquire-slot.ts';
import type { Feed } from '../../../platform/media/ffmpeg.ts';
import {
  borrowedBytes,
  CannotJoin,
  ENCODER_DELAY,
  frameSamples,
  readReservoir,
  startAlike,
  writeReservoir,
} from '../../../platform/media/mpeg/layer3.ts';
import { writeMp3 } from '../../../platform/media/mpeg/write-mp3.ts';
import { codec, encodeFrames, type Work } from './encoder.ts';
import { bytesPerSample, pcmInput } from './pcm.ts';

/** The frames that two neighbouring segments both hold. The seam is among them. */
const OVERLAP_FRAMES = 96;
/** At either end of a segment, the frames that are not yet, or no longer, the audio alone. */
const EDGE_FRAMES = 6;
/** For each file. Decoding is quicker than encoding, and waits once it is this far ahead. */
const MAX_WAITING_SEGMENTS = clamp(availableParallelism(), 2, 4) + 1;
const WRITE_BYTES = 1 << 20;
/** Spares ffmpeg most of what it spends on passing audio from one step to the next. */
const LARGE_BLOCKS = 'asetnsamples=n=18432:p=0';

/** The files that are being decoded, in the whole process. */
const decoding = new PQueue({ concurrency: clamp(availableParallelism(), 2, 4) });

interface Options {
  recipe: AudioRecipe;
  filters: readonly string[];
  segmentSeconds: number;
}

/**
 * Encodes one stream of PCM as an MP3, in overlapping segments at the same time. Speed and level
 * were set before the stream is divided, so only the encoder's own state differs at a seam.
 */
export async function encodeInParallel(work: Work, feed: Feed, options: Options): Promise<void> {
  const { recipe, filters, segmentSeconds } = options;
  const samples = frameSamples(recipe.sampleRate);
  const frameBytes = samples * bytesPerSample(recipe);
  const step = Math.ceil((segmentSeconds * recipe.sampleRate) / samples);
  const sizes = { step: step * frameBytes, overlap: OVERLAP_FRAMES * frameBytes };
  const failed = new AbortController();
  const signal = AbortSignal.any([work.signal, failed.signal]);
  const encodings: Promise<unknown>[] = [];

  await writeMp3(work.target, async (append) => {
    const joins: Promise<void>[] = [];
    /** The last segment's frames from its seam on, of which the first had the number `heldFrom`. */
    let held: Buffer[] = [];
    let heldFrom = 0;
    let written = 0;

    async function join(frames: Buffer[]): Promise<void> {
      if (held.length > 0) {
        const seam = findSeam(held.slice(step - heldFrom), frames);
        const before = held.slice(0, step - heldFrom + seam);
        writeReservoir(before, readReservoir(frames.slice(0, seam), frames[seam] as Buffer));
        await append(before);
        written += before.length;
        heldFrom = seam;
      }
      held = frames.slice(heldFrom);
    }

    async function start(file: string): Promise<void> {
      const args = [...pcmInput(recipe, file), ...codec(recipe, [LARGE_BLOCKS, ...filters])];
      const encoding = encodeFrames({ ...work, signal }, args).finally(() => rm(file));
      const joined = Promise.all([encoding, joins.at(-1)]).then(([frames]) => join(frames));
      joins.push(joined);
      encodings.push(
        encoding.then(
          () => undefined,
          () => undefined,
        ),
        joined.catch((error: unknown) => failed.abort(error)),
      );
      if (failed.signal.aborted) await joined;
      await joins.at(-MAX_WAITING_SEGMENTS);
    }

    try {
      const release = await acquireSlot(decoding, signal);
      const bytes = await divide(feed, work.target, sizes, start).finally(release);
      await joins.at(-1);
      await append(held);
      const padding = (written + held.length) * samples - bytes / bytesPerSample(recipe);
      return { delay: ENCODER_DELAY, padding: clamp(padding - ENCODER_DELAY, 0, 0xfff) };
    } catch (error) {
      failed.abort(error);
      await Promise.all(encodings);
      // The first failure, and not the cancelling that it caused.
      throw failed.signal.reason;
    }
  });
}

/**
 * The frame from which the later of two encodings of the same audio can take over. It must start
 * with the same window, and borrow no more of the bit reservoir than the earlier one left free.
 */
function findSeam(earlier: readonly Buffer[], later: readonly Buffer[]): number {
  for (let at = OVERLAP_FRAMES - EDGE_FRAMES; at >= EDGE_FRAMES; at -= 1) {
    const [old, next] = [earlier[at], later[at]];
    if (old && next && borrowedBytes(next) <= borrowedBytes(old) && startAlike(old, next))
      return at;
  }
  throw new CannotJoin('Two segments have no frame at which they fit.');
}

/** Writes what is fed into overlapping files, and hands each on. Returns the bytes that were fed. */
async function divide(
  feed: Feed,
  stem: string,
  { step, overlap }: { step: number; overlap: number },
  onSegment: (file: string) => Promise<void>,
): Promise<number> {
  let count = 0;
  const name = (): string => `${stem}.${count}.pcm`;
  let handle: FileHandle = await open(name(), 'w+');
  let filled = 0;
  let pending: Buffer[] = [];
  let pendingBytes = 0;

  async function flush(): Promise<void> {
    let bytes = Buffer.concat(pending);
    [pending, pendingBytes] = [[], 0];
    while (filled + bytes.length > step + overlap) {
      const room = step + overlap - filled;
      await handle.writeFile(bytes.subarray(0, room));
      const { buffer: shared } = await handle.read(Buffer.alloc(overlap), 0, overlap, step);
      await handle.close();
      await onSegment(name());
      count += 1;
      handle = await open(name(), 'w+');
      bytes = Buffer.concat([shared, bytes.subarray(room)]);
      filled = 0;
    }
    await handle.writeFile(bytes);
    filled += bytes.length;
  }

  try {
    await feed(async (bytes) => {
      pending.push(bytes);
      pendingBytes += bytes.length;
      if (pendingBytes >= WRITE_BYTES) await flush();
    });
    await flush();
  } finally {
    await handle.close();
  }
  await onSegment(name());
  return count * step + filled;
}
