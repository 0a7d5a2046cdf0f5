import { Ffmpeg, type RunOptions } from '../../../platform/media/ffmpeg.ts';
import type { Uses } from '../../../platform/services.ts';
import { decode, type Sound, type Stretch } from '../audition/decode.ts';
import { reducePeaks } from './reduce.ts';

/** The first batches are small, for an early picture; the later ones large, for speed. */
const FIRST_BATCH_FRAMES = 1 << 17;
const LAST_BATCH_FRAMES = 1 << 21;
const SPLIT_SECONDS = 200;

/** Peaks that grow while a file is read. */
export class Peaks {
  frames = 0;
  #store: Int16Array = new Int16Array(0);
  #length = 0;

  /** The low and the high of each bin, in turn. */
  get pairs(): Int16Array {
    return this.#store.subarray(0, this.#length);
  }

  append(pairs: Int16Array, frames: number): void {
    if (this.#length + pairs.length > this.#store.length) {
      const larger = new Int16Array(this.#length * 2 + pairs.length);
      larger.set(this.pairs);
      this.#store = larger;
    }
    this.#store.set(pairs, this.#length);
    this.#length += pairs.length;
    this.frames += frames;
  }
}

export interface ScanOptions extends Pick<RunOptions, 'signal' | 'urgent'> {
  /** A power of two. */
  binFrames: number;
  onPeaks: (pairs: Int16Array, frames: number) => void;
}

/** ffmpeg decodes and a worker finds the peaks, both at once. This thread only passes bytes on. */
export function scan(
  services: Uses<'home' | 'config' | 'workers'>,
  sound: Sound,
  stretch: Omit<Stretch, 'channels'>,
  { binFrames, onPeaks, ...options }: ScanOptions,
): Promise<void> {
  const batchOf = (frames: number): Buffer =>
    Buffer.from(new SharedArrayBuffer(Math.max(frames, binFrames) * 2));
  let reducing = Promise.resolve();

  async function handOver(batch: Buffer, length: number): Promise<void> {
    await reducing;
    const samples = new Int16Array(batch.buffer, 0, length >> 1);
    // So few samples are reduced faster than a thread starts.
    if (samples.length <= FIRST_BATCH_FRAMES) {
      onPeaks(reducePeaks({ samples, binFrames }), samples.length);
      return;
    }
    reducing = services.workers
      .run('reducePeaks', { samples, binFrames })
      .then((pairs) => onPeaks(pairs, samples.length));
    // It is awaited at the next batch, and must not count as unhandled until then.
    reducing.catch(() => undefined);
  }

  async function read(stdout: AsyncIterable<Buffer>): Promise<void> {
    let batch = batchOf(FIRST_BATCH_FRAMES);
    let spare = batch;
    let length = 0;
    for await (const chunk of stdout) {
      for (let at = 0; at < chunk.length;) {
        const copied = chunk.copy(batch, length, at);
        at += copied;
        length += copied;
        if (length < batch.length) continue;
        await handOver(batch, length);
        // The worker holds one batch at a time, so at full size two take turns.
        const isFullSize = spare !== batch && spare.length >= LAST_BATCH_FRAMES * 2;
        [spare, batch] = [batch, isFullSize ? spare : batchOf(Math.min(length, LAST_BATCH_FRAMES))];
        length = 0;
      }
    }
    await handOver(batch, length);
    await reducing;
  }

  return decode(new Ffmpeg(services), sound, { ...stretch, channels: 1 }, { ...options, read });
}

/** A long file's halves are decoded side by side. The peaks still arrive in order. */
export async function scanWhole(
  services: Uses<'home' | 'config' | 'workers'>,
  sound: Sound,
  options: ScanOptions,
): Promise<void> {
  const { seconds, sampleRate } = sound;
  const { binFrames, onPeaks } = options;
  if ((seconds ?? 0) < SPLIT_SECONDS)
    return scan(services, sound, { startFrame: 0, frames: null }, options);
  const middle = Math.round(((seconds ?? 0) * sampleRate) / 2 / binFrames) * binFrames;
  const giveUp = new AbortController();
  const signal = AbortSignal.any([giveUp.signal, options.signal ?? giveUp.signal]);
  const rest = new Peaks();
  const onSecondHalf = rest.append.bind(rest);
  let second: Promise<void> | undefined;
  let frames = 0;
  function onFirstHalf(pairs: Int16Array, count: number): void {
    frames += count;
    onPeaks(pairs, count);
    // The second half starts only now, so that it does not delay the first peaks.
    if (count === 0 || second) return;
    const stretch = { startFrame: middle, frames: null };
    second = scan(services, sound, stretch, { ...options, signal, onPeaks: onSecondHalf });
    second.catch(() => undefined);
  }
  try {
    const stretch = { startFrame: 0, frames: middle };
    await scan(services, sound, stretch, { ...options, onPeaks: onFirstHalf });
    // The file may be less than half as long as its headers say.
    if (frames < middle) return;
    await second;
    onPeaks(rest.pairs, rest.frames);
  } finally {
    giveUp.abort();
    await second?.catch(() => undefined);
  }
}
