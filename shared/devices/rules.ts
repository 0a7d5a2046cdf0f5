import { z } from 'zod';

const episodeCount = z.int().min(1).nullable();
const pick = z.enum(['newest', 'oldest']);

/** How one show differs from the device's rules. What is left out does not differ. */
const showRulesSchema = z.object({ perShow: episodeCount.optional(), pick: pick.optional() });

export const PLAY_ORDERS = ['oldest', 'newest', 'show', 'turns', 'manual'] as const;

/** What goes on one device. By default that is every downloaded, unplayed episode. */
export const deviceRulesSchema = z.object({
  /** With all three empty, every show counts. */
  showIds: z.array(z.string()).default([]),
  tags: z.array(z.string()).default([]),
  playlistIds: z.array(z.string()).default([]),
  /** The number of unplayed episodes of each show, downloaded if need be. */
  perShow: episodeCount.default(null),
  pick: pick.default('newest'),
  /** A serial show then gives its oldest unplayed episodes, whatever `pick` says. */
  serialsInOrder: z.boolean().default(true),
  /** By the show's id. A show's own `pick` also overrides `serialsInOrder`. */
  byShow: z.record(z.string(), showRulesSchema).default({}),
  skipTrailers: z.boolean().default(false),
  skipBonus: z.boolean().default(false),
  /** Null leaves the order to the profile. */
  playOrder: z.enum(PLAY_ORDERS).nullable().default(null),
  budgetBytes: z.int().min(1).nullable().default(null),
  budgetHours: z.number().positive().nullable().default(null),
  keepFreeBytes: z.int().min(0).default(0),
  /** A file that was deleted on the player counts as played. */
  deletedIsPlayed: z.boolean().default(false),
  /** An episode counts as played once it has been on the device for so many days, unless it is kept. */
  heardAfterDays: z.int().min(1).max(3650).nullable().default(null),
  /** Only after an auto-sync that left nothing undone. */
  ejectAfterAutoSync: z.boolean().default(false),
  /** Each copy is read back and compared. */
  verify: z.boolean().default(false),
});

export type DeviceRules = z.infer<typeof deviceRulesSchema>;

/** How many of a show's unplayed episodes a device gets, and from which end. */
export function rulesForShow(
  rules: DeviceRules,
  show: { id: string; serial: boolean },
): Pick<DeviceRules, 'perShow' | 'pick'> {
  const own = rules.byShow[show.id];
  return {
    perShow: own?.perShow === undefined ? rules.perShow : own.perShow,
    pick: own?.pick ?? (rules.serialsInOrder && show.serial ? 'oldest' : rules.pick),
  };
}

/** Whether the rules give any show a number of episodes, so that a heard one makes room for another. */
export function countsEpisodes({ perShow, byShow }: DeviceRules): boolean {
  return perShow !== null || Object.values(byShow).some((own) => Boolean(own.perShow));
}
