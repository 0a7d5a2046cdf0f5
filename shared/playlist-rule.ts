import { z } from 'zod';
import { ids } from './contract/channel.ts';

export const QUEUE_ID = 'queue';

export const episodeSort = z.enum(['newest', 'oldest', 'shortest', 'longest']);
export type EpisodeSort = z.infer<typeof episodeSort>;

const minutes = z.number().min(0).max(100_000).nullable().default(null);

/** An episode must be of one of the shows or tags, if any are named, and meet all the rest. */
export const playlistRule = z
  .object({
    showIds: ids.default([]),
    tags: z.array(z.string().min(1).max(100)).default([]),
    state: z.enum(['all', 'unplayed', 'started', 'played']).default('all'),
    downloaded: z.boolean().default(false),
    favourite: z.boolean().default(false),
    maxAgeDays: z.number().positive().max(36_500).nullable().default(null),
    minMinutes: minutes,
    maxMinutes: minutes,
    order: episodeSort.default('newest'),
    limit: z.int().min(1).max(1_000_000).nullable().default(null),
  })
  .refine(({ minMinutes, maxMinutes }) => (minMinutes ?? 0) <= (maxMinutes ?? Infinity), {
    path: ['maxMinutes'],
    error: 'must not be less than the shortest length',
  });
export type PlaylistRule = z.infer<typeof playlistRule>;
