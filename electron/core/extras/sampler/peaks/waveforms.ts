import path from 'node:path';
import { OUTLINE_COLUMNS, type WaveformView } from '#shared/contract/extras/waveform.ts';
import { digestOf } from '../../../features/processing/cache.ts';
import { Ffmpeg } from '../../../platform/media/ffmpeg.ts';
import type { Uses } from '../../../platform/services.ts';
import { readStretch, type Sound } from '../audition/decode.ts';
import { describeSound, versionOf } from '../audition/sounds.ts';
import { PeakCache } from './cache.ts';
import { nearestCrossing, toColumns } from './reduce.ts';
import { Peaks, scan, scanWhole } from './scan.ts';

const BIN_FRAMES = 512;
const MAX_IN_MEMORY = 8;
/** Half a period of 20 Hz: any tone crosses zero within it. */
const SNAP_SECONDS = 0.025;

interface Reading {
  peaks: Peaks;
  isDone: boolean;
  /** Settles with the first peaks. */
  begun: Promise<unknown>;
  finished: Promise<void>;
  failure?: { error: unknown };
}

export interface Span {
  from: number;
  /** Null is the end. */
  to: number | null;
}

/** Waveforms of sounds. All times are seconds of decoded audio, never a header's estimate. */
export class Waveforms {
  readonly #services: Uses<'home' | 'db' | 'config' | 'jobs' | 'workers'>;
  readonly #cache: PeakCache;
  readonly #readings = new Map<string, Reading>();

  constructor(services: Uses<'home' | 'db' | 'config' | 'jobs' | 'workers'>) {
    this.#services = services;
    this.#cache = new PeakCache(path.join(services.home.folder, 'cache', 'peaks'));
  }

  /** Answers as soon as anything is known, or with `complete` once everything is. */
  async view(
    sound: Sound,
    { from, to, columns, complete }: Span & { columns: number; complete?: boolean },
  ): Promise<WaveformView> {
    const reading = this.#readings.get(sound.version) ?? this.#start(sound);
    await (complete ? reading.finished : Promise.race([reading.begun, reading.finished]));
    if (reading.failure) {
      this.#readings.delete(sound.version);
      throw reading.failure.error;
    }
    const { sampleRate } = sound;
    const readSeconds = reading.peaks.frames / sampleRate;
    const seconds = reading.isDone ? readSeconds : Math.max(readSeconds, sound.seconds ?? 0);
    const state = { seconds, readSeconds, isDone: reading.isDone };
    const first = Math.round(from * sampleRate);
    const frames = Math.max(1, Math.round((to ?? seconds) * sampleRate) - first);
    if (frames >= columns * BIN_FRAMES) {
      const [start, end] = [first / BIN_FRAMES, (first + frames) / BIN_FRAMES];
      return { ...state, peaks: toColumns(reading.peaks.pairs, start, end, columns) };
    }
    const samples = await this.#samples(sound, first, frames);
    const binFrames = Math.max(1, Math.floor(frames / columns / 4));
    const pairs = await this.#services.workers.run('reducePeaks', { samples, binFrames });
    return { ...state, peaks: toColumns(pairs, 0, frames / binFrames, columns) };
  }

  /** The thumbnail waveform of a slot. Only the slot's span is decoded. */
  async outline(file: string, { from, to }: Span): Promise<number[]> {
    const name = digestOf([(await versionOf(file)).version, from, to, OUTLINE_COLUMNS]);
    const cached = await this.#cache.read(name);
    if (cached) return Array.from(cached.pairs);
    const sound = await describeSound(this.#services, file);
    const startFrame = Math.round(from * sound.sampleRate);
    const frames = to === null ? null : Math.max(1, Math.round(to * sound.sampleRate) - startFrame);
    const binFrames = (to ?? sound.seconds ?? Infinity) - from < 10 ? 16 : BIN_FRAMES;
    const found = new Peaks();
    const onPeaks = found.append.bind(found);
    await scan(this.#services, sound, { startFrame, frames }, { binFrames, onPeaks });
    const columns = toColumns(found.pairs, 0, found.frames / binFrames, OUTLINE_COLUMNS);
    const outline = new Peaks();
    outline.append(Int16Array.from(columns), found.frames);
    await this.#cache.write(name, outline);
    return columns;
  }

  /** The nearest zero crossing, or with a direction the next one that way. */
  async snap(sound: Sound, seconds: number, direction: -1 | 0 | 1 = 0): Promise<number> {
    const frame = Math.round(seconds * sound.sampleRate);
    const reach = Math.round(SNAP_SECONDS * sound.sampleRate);
    const first = Math.max(0, direction > 0 ? frame : frame - reach);
    const last = direction < 0 ? frame : frame + reach;
    const samples = await this.#samples(sound, first, last - first + 1);
    return (first + (nearestCrossing(samples, frame - first) ?? frame - first)) / sound.sampleRate;
  }

  #samples(sound: Sound, startFrame: number, frames: number): Promise<Int16Array> {
    return readStretch(new Ffmpeg(this.#services), sound, { startFrame, frames, channels: 1 });
  }

  #start(sound: Sound): Reading {
    let begin = (): void => undefined;
    const reading: Reading = {
      peaks: new Peaks(),
      isDone: false,
      begun: new Promise<void>((resolve) => (begin = resolve)),
      finished: Promise.resolve(),
    };
    reading.finished = this.#read(sound, reading, begin).then(
      () => void (reading.isDone = true),
      (error: unknown) => void (reading.failure = { error }),
    );
    const [oldest] = this.#readings.keys();
    if (oldest && this.#readings.size >= MAX_IN_MEMORY) this.#readings.delete(oldest);
    this.#readings.set(sound.version, reading);
    return reading;
  }

  async #read(sound: Sound, reading: Reading, begin: () => void): Promise<void> {
    const cached = await this.#cache.read(sound.version);
    if (cached) {
      reading.peaks = cached;
      return;
    }
    const { peaks } = reading;
    const about = { kind: 'waveform', title: 'Reading the waveform' } as const;
    await this.#services.jobs.run(about, async ({ signal, progress }) => {
      function onPeaks(pairs: Int16Array, frames: number): void {
        if (frames === 0) return;
        peaks.append(pairs, frames);
        progress(
          sound.seconds ? Math.min(1, peaks.frames / sound.sampleRate / sound.seconds) : null,
        );
        begin();
      }
      const options = { binFrames: BIN_FRAMES, onPeaks, signal, urgent: true };
      await scanWhole(this.#services, sound, options);
    });
    await this.#cache.write(sound.version, peaks);
  }
}
