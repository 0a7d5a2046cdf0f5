import { showEditsSchema, type ShowEdits } from '../show-edits.ts';
import { id, takes } from './channel.ts';

export type FfmpegOrigin = 'setting' | 'system' | 'bundled';

export type FfmpegStatus =
  { path: string; origin: FfmpegOrigin; version: string } | { problem: string };

export const processingChannels = {
  'processing.ffmpeg': takes({}).returns<FfmpegStatus>(),
  /** Brings the cache under its cap first. */
  'processing.cacheSize': takes({}).returns<{ bytes: number }>(),
  /** What is left is in use. */
  'processing.clearCache': takes({}).returns<{ bytes: number }>(),
  'processing.showEdits': takes({ showId: id }).returns<ShowEdits>(),
  /** Changes the settings that are given. */
  'processing.setShowEdits': takes({ showId: id, ...showEditsSchema.partial().shape }).returns(),
};
