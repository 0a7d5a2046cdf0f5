import path from 'node:path';
import type { Uses } from '../services.ts';
import { input, type Ffmpeg } from './ffmpeg.ts';
import { gatedLoudness, type Envelope } from './loudness.ts';

const SILENCE = 'silencedetect=n=-50dB:d=0.8';
/** Leaves room for the overshoot of a lossy encoder. */
const CEILING_DB = -2;
/** More would only raise the noise of a file that holds next to nothing. */
const MAX_GAIN_DB = 40;
const MAX_CORRECTIONS = 4;
const CLOSE_ENOUGH_LU = 0.2;
/** As long as the limiter's attack. It lets go over ten of them, and loudness goes by twenty. */
const BLOCK_SECONDS = 0.005;
const RELEASE_BLOCKS = 10;
const STEP_BLOCKS = 20;
/** A decoder's output can pass full scale, so it is halved to fit 16 bits. */
const HEADROOM = 2;
const BATCH_BYTES = 1 << 21;

export interface Silence {
  start: number;
  /** Null if it lasts to the end. */
  end: number | null;
}

export interface Measurement {
  /** Integrated, by EBU R 128. Null for silence, and for less than 0.4 seconds. */
  lufs: number | null;
  /** In pieces. From it follows the loudness at any gain behind the limiter, without decoding again. */
  envelope: Envelope[];
  silences: Silence[];
}

export interface MeasureOptions {
  loudness?: boolean;
  silences?: boolean;
  /** Filters to measure behind, and what comes out of them. */
  before: readonly string[];
  format: { sampleRate: number; channels: number };
  signal: AbortSignal;
}

type Tools = { ffmpeg: Ffmpeg; services: Uses<'workers'> };

/** Decodes the file once, for all that is asked. A worker weighs the sound meanwhile, on another core. */
export async function measure(
  { ffmpeg, services }: Tools,
  file: string,
  options: MeasureOptions,
): Promise<Measurement> {
  const { loudness = true, before, signal } = options;
  const silences: Silence[] = [];
  let envelope: Envelope[] = [];
  // The log also prints the file's tags, so the pattern holds from the line's start.
  function onLog(line: string): void {
    const [, edge, time] = /^\[\w*silencedetect.*?\] silence_(start|end): (\S+)/.exec(line) ?? [];
    const last = silences.at(-1);
    if (edge === 'start') silences.push({ start: Math.max(0, Number(time)), end: null });
    if (edge === 'end' && last) last.end = Number(time);
  }
  const filters = [...before, ...(options.silences ? [SILENCE] : []), `volume=1/${HEADROOM}`];
  const result = loudness ? ['-flush_packets', '0', '-f', 's16le', 'pipe:1'] : ['-f', 'null', '-'];
  await ffmpeg.run([...input(file), '-map', '0:a:0', '-af', filters.join(','), ...result], {
    signal,
    onLog,
    subject: path.basename(file),
    read: async (stdout) => void (envelope = await readEnvelope(services, stdout, options)),
  });
  return { lufs: loudnessAt(envelope, 0, Infinity), envelope, silences };
}

async function readEnvelope(
  { workers }: Uses<'workers'>,
  stream: AsyncIterable<Buffer>,
  { format: { sampleRate, channels }, signal }: MeasureOptions,
): Promise<Envelope[]> {
  const blockSamples = Math.round(sampleRate * BLOCK_SECONDS);
  const blockBytes = blockSamples * channels * 2;
  const format = { sampleRate, channels, blockSamples, scale: HEADROOM / 32_768 };
  const batch = new Uint8Array(Math.floor(BATCH_BYTES / blockBytes) * blockBytes);
  const envelope: Envelope[] = [];
  let weighing = Promise.resolve<number[]>([]);
  let filled = 0;
  async function weigh(): Promise<void> {
    const request = { ...format, pcm: batch.slice(0, filled), state: await weighing };
    filled = 0;
    weighing = workers.run('envelopeOf', request, signal).then(({ state, ...piece }) => {
      envelope.push(piece);
      return state;
    });
    // Its failure is reported when the next batch waits for it.
    weighing.catch(() => undefined);
  }
  for await (const chunk of stream) {
    for (let at = 0; at < chunk.length;) {
      const copied = chunk.copy(batch, filled, at);
      at += copied;
      filled += copied;
      if (filled === batch.length) await weigh();
    }
  }
  if (filled > 0) await weigh();
  await weighing;
  return envelope;
}

/** The loudness after a gain and a model of `alimiter`, which lets go in a straight line. */
function loudnessAt(
  envelope: readonly Envelope[],
  gainDb: number,
  ceilingDb: number,
): number | null {
  const gain = 10 ** (gainDb / 20);
  const ceiling = 10 ** (ceilingDb / 20) / gain;
  const steps: number[] = [];
  let [level, slope, energy, count] = [1, 0, 0, 0];
  for (const { energies, peaks } of envelope) {
    for (let block = 0; block < peaks.length; block += 1) {
      const allowed = ceiling / (peaks[block] as number);
      level = Math.min(1, level + slope);
      if (allowed < level) {
        level = allowed;
        slope = (1 - level) / RELEASE_BLOCKS;
      }
      energy += (energies[block] as number) * (level * gain) ** 2;
      if ((count += 1) < STEP_BLOCKS) continue;
      steps.push(energy / STEP_BLOCKS);
      energy = count = 0;
    }
  }
  return gatedLoudness(steps);
}

/** One gain for a whole file, with a limiter only if that takes a peak over the ceiling. */
export interface Levelling {
  gainDb: number;
  limits: boolean;
}

/** Null if there is nothing to hear. */
export function planLevelling(
  { lufs, envelope }: Measurement,
  targetLufs: number,
): Levelling | null {
  if (lufs === null) return null;
  let gainDb = Math.min(targetLufs - lufs, MAX_GAIN_DB);
  const ceiling = 10 ** ((CEILING_DB - gainDb) / 20);
  if (!envelope.some(({ peaks }) => peaks.some((peak) => peak > ceiling)))
    return { gainDb, limits: false };
  // Limiting takes loudness away, so make up for that.
  for (let round = 0; round < MAX_CORRECTIONS && gainDb < MAX_GAIN_DB; round += 1) {
    const lacking = targetLufs - (loudnessAt(envelope, gainDb, CEILING_DB) ?? targetLufs);
    gainDb = Math.min(gainDb + lacking, MAX_GAIN_DB);
    if (lacking < CLOSE_ENOUGH_LU) break;
  }
  return { gainDb, limits: true };
}

export function levellingFilters({ gainDb, limits }: Levelling): string[] {
  const limiter = `alimiter=limit=${(10 ** (CEILING_DB / 20)).toFixed(4)}:level=0`;
  return [`volume=${gainDb.toFixed(2)}dB`, ...(limits ? [limiter] : [])];
}
