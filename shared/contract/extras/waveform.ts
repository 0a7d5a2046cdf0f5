import { z } from 'zod';
import { filePath, id, takes } from '../channel.ts';

export const OUTLINE_COLUMNS = 96;
const MAX_COLUMNS = 4096;
export const MAX_AUDITION_SECONDS = 30;
export const FULL_SCALE = 32_768;

const soundRef = z.union([
  z.object({ episodeId: id }),
  z.object({ packId: id, sampleId: id }),
  /** One that `cards.sounds` lists. */
  z.object({ folder: filePath, path: filePath }),
]);
export type SoundRef = z.infer<typeof soundRef>;

export interface OpenSound {
  key: string;
  sampleRate: number;
  /** By the headers, which may guess. */
  seconds: number | null;
}

export interface WaveformView {
  /** The lowest and the highest 16-bit sample of each column, in turn. */
  peaks: number[];
  /** An estimate until `isDone`. */
  seconds: number;
  readSeconds: number;
  isDone: boolean;
}

/** Where some frames of an open sound are served, as 16-bit stereo PCM. */
export function pcmRoute(key: string, startFrame: number, frames: number): string {
  return `media/sound/${key}/${startFrame}-${frames}`;
}

const seconds = z.number().min(0).max(1e6);
const span = { from: seconds.default(0), to: seconds.nullable().default(null) };

export const waveformChannels = {
  'waveform.open': takes({ sound: soundRef }).returns<OpenSound>(),
  /**
   * The first call starts a job of kind `waveform`, and answers with the first peaks: ask again
   * until `isDone`, or wait with `complete`. A short span is read from the samples themselves.
   */
  'waveform.view': takes({
    key: id,
    ...span,
    columns: z.int().min(1).max(MAX_COLUMNS),
    complete: z.boolean().default(false),
  }).returns<WaveformView>(),
  /** Peaks in `OUTLINE_COLUMNS` columns. */
  'waveform.outline': takes({ sound: soundRef, ...span }).returns<number[]>(),
  /** The nearest zero crossing within 25 ms, else the time itself. A direction looks only that way. */
  'waveform.snap': takes({
    key: id,
    seconds,
    direction: z.literal([-1, 0, 1]).default(0),
  }).returns<number>(),
};
