import { z } from 'zod';

/** What goes on one device. By default that is every downloaded, unplayed episode. */
export const deviceRulesSchema = z.object({
  /** With all three empty, every show counts. */
  showIds: z.array(z.string()).default([]),
  tags: z.array(z.string()).default([]),
  playlistIds: z.array(z.string()).default([]),
  /** The number of unplayed episodes of each show, downloaded if need be. */
  perShow: z.int().min(1).nullable().default(null),
  pick: z.enum(['newest', 'oldest']).default('newest'),
  /** A serial show then gives its oldest unplayed episodes, whatever `pick` says. */
  serialsInOrder: z.boolean().default(true),
  budgetBytes: z.int().min(1).nullable().default(null),
  budgetHours: z.number().positive().nullable().default(null),
  keepFreeBytes: z.int().min(0).default(0),
  /** A file that was deleted on the player counts as played. */
  deletedIsPlayed: z.boolean().default(false),
  /** Each copy is read back and compared. */
  verify: z.boolean().default(false),
});

export type DeviceRules = z.infer<typeof deviceRulesSchema>;
