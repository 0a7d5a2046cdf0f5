import path from 'node:path';
import { input, type Ffmpeg } from './ffmpeg.ts';

/** What ebur128 reports where nothing passes its gate. */
const GATE_LUFS = -70;
const SILENCE = 'silencedetect=n=-50dB:d=0.8';
/** Leaves room for the overshoot of a lossy encoder. */
const CEILING_DB = -2;
/** More would only raise the noise of a file that holds next to nothing. */
const MAX_GAIN_DB = 40;
const HARMLESS_LIMITING_DB = 2;
const MAX_CORRECTIONS = 3;
const CLOSE_ENOUGH_LU = 1;

export interface Loudness {
  /** Integrated, by EBU R 128. Null for silence, and for less than 0.4 seconds. */
  lufs: number | null;
  /** Of the highest sample. Null for silence. */
  peakDb: number | null;
}

export interface Silence {
  start: number;
  /** Null if it lasts to the end. */
  end: number | null;
}

export interface Measurement extends Loudness {
  silences: Silence[];
}

export interface MeasureOptions {
  loudness?: boolean;
  silences?: boolean;
  /** Filters to measure behind, such as a downmix. */
  before?: readonly string[];
  signal?: AbortSignal;
}

/** Decodes the file once, for all that is asked. */
export async function measure(
  ffmpeg: Ffmpeg,
  file: string,
  { loudness = true, silences = false, before = [], signal }: MeasureOptions = {},
): Promise<Measurement> {
  const found: Measurement = { lufs: null, peakDb: null, silences: [] };
  const filters = [
    ...before,
    ...(silences ? [SILENCE] : []),
    ...(loudness ? ['ebur128=peak=sample:framelog=verbose'] : []),
  ];
  // The log also prints the file's tags, so every pattern holds for a whole line.
  function onLog(line: string): void {
    const [, lufs] = /^ +I: +(-?[\d.]+) LUFS$/.exec(line) ?? [];
    if (lufs) found.lufs = Number(lufs) > GATE_LUFS ? Number(lufs) : null;
    const [, peak] = /^ +Peak: +(-?[\d.]+) dBFS$/.exec(line) ?? [];
    if (peak) found.peakDb = Number(peak);
    const [, edge, time] = /^\[\w*silencedetect.*?\] silence_(start|end): (\S+)/.exec(line) ?? [];
    const last = found.silences.at(-1);
    if (edge === 'start') found.silences.push({ start: Math.max(0, Number(time)), end: null });
    if (edge === 'end' && last) last.end = Number(time);
  }
  const args = [...input(file), '-map', '0:a:0', '-af', filters.join(','), '-f', 'null', '-'];
  await ffmpeg.run(args, { signal, onLog, subject: path.basename(file) });
  return found;
}

/** One gain for a whole file, with a limiter only if that takes a peak over the ceiling. */
export interface Levelling {
  gainDb: number;
  limits: boolean;
}

/** `found` is what `measure` gave with the same `before`. Null if there is nothing to hear. */
export async function planLevelling(
  ffmpeg: Ffmpeg,
  file: string,
  { lufs, peakDb }: Loudness,
  {
    targetLufs,
    before = [],
    signal,
  }: { targetLufs: number } & Pick<MeasureOptions, 'before' | 'signal'>,
): Promise<Levelling | null> {
  if (lufs === null || peakDb === null) return null;
  let gainDb = Math.min(targetLufs - lufs, MAX_GAIN_DB);
  const excess = peakDb + gainDb - CEILING_DB;
  if (excess <= HARMLESS_LIMITING_DB) return { gainDb, limits: excess > 0 };
  // Hard limiting takes loudness away, so measure behind it and make up for that.
  for (let round = 0; round < MAX_CORRECTIONS && gainDb < MAX_GAIN_DB; round += 1) {
    const limited = [...before, ...levellingFilters({ gainDb, limits: true })];
    const reached = await measure(ffmpeg, file, { before: limited, signal });
    const lacking = targetLufs - (reached.lufs ?? targetLufs);
    gainDb = Math.min(gainDb + lacking, MAX_GAIN_DB);
    if (lacking < CLOSE_ENOUGH_LU) break;
  }
  return { gainDb, limits: true };
}

export function levellingFilters({ gainDb, limits }: Levelling): string[] {
  const limiter = `alimiter=limit=${(10 ** (CEILING_DB / 20)).toFixed(4)}:level=0`;
  return [`volume=${gainDb.toFixed(2)}dB`, ...(limits ? [limiter] : [])];
}
