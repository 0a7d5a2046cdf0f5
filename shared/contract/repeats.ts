import { z } from 'zod';
import type { Stretch } from '../time-map.ts';
import { id, takes } from './channel.ts';

/** With `ask`, only the repeats that the user chose are skipped. With `on`, all but those to keep. */
export const REPEAT_MODES = ['on', 'off', 'ask'] as const;
export type RepeatMode = (typeof REPEAT_MODES)[number];

const choice = z.enum(['skip', 'keep']);
export type RepeatChoice = z.infer<typeof choice>;

export interface EpisodeStretch extends Stretch {
  episodeId: string;
}

export interface Repeat {
  id: string;
  choice: RepeatChoice | null;
  /** Deleted downloads count too. */
  times: number;
  episodeCount: number;
  /** Its fullest occurrence, in a download if there is one. */
  example: EpisodeStretch & { title: string; episodeSeconds: number; isDownloaded: boolean };
}

export interface RepeatReview {
  mode: RepeatMode;
  /** The most frequent first. */
  repeats: Repeat[];
  analysedEpisodes: number;
  /** Downloads that are yet to be analysed. */
  waitingEpisodes: number;
  /** What is cut from the show's downloads, all together. */
  skippedSeconds: number;
}

export const repeatChannels = {
  'repeats.review': takes({ showId: id }).returns<RepeatReview>(),
  'repeats.setMode': takes({ showId: id, mode: z.enum(REPEAT_MODES) }).returns(),
  /** A choice also holds for later episodes. */
  'repeats.choose': takes({ showId: id, repeatIds: z.array(id), choice }).returns(),
  /** For a core that does not stay open: analyses the new downloads of shows where it is on. Returns warnings. */
  'repeats.catchUp': takes({ showId: id.optional() }).returns<string[]>(),
  /** Analyses the show's downloads in a job of kind `repeats`, whatever its mode, and lists what recurs in them. */
  'repeats.analyse': takes({ showId: id }).returns<{
    occurrences: (EpisodeStretch & { title: string })[];
    warnings: string[];
  }>(),
};
