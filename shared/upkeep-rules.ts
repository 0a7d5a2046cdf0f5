import { z } from 'zod';

const words = z.array(z.string().trim().min(1).max(200)).max(100);
const limit = z.int().min(1).max(100_000_000).nullable();
const minutes = z.number().min(0).max(100_000).nullable();
const tag = z.string().trim().max(200);

const rulesSchema = z.strictObject({
  auto_download: z.boolean(),
  title_has: words,
  title_lacks: words,
  min_minutes: minutes,
  max_minutes: minutes,
  keep: limit,
  show_budget_mb: limit,
  when_full: z.enum(['drop-oldest', 'skip-new']),
  delete_played: z.boolean(),
  delete_after_days: limit,
  tag_genre: tag,
  tag_artist: tag,
  tag_album: tag,
});

export type UpkeepRules = z.infer<typeof rulesSchema>;

/** A show's rules override the defaults in the settings, which override `NO_UPKEEP`. */
export const ruleChangesSchema = rulesSchema.partial();
export type RuleChanges = z.infer<typeof ruleChangesSchema>;

export const NO_UPKEEP: UpkeepRules = {
  auto_download: false,
  title_has: [],
  title_lacks: [],
  min_minutes: null,
  max_minutes: null,
  keep: null,
  show_budget_mb: null,
  when_full: 'drop-oldest',
  delete_played: false,
  delete_after_days: null,
  tag_genre: '',
  tag_artist: '',
  tag_album: '',
};

/** Only what differs is stored, so that the rest follows later changes of the defaults. */
export function changesFrom(base: UpkeepRules, rules: UpkeepRules): RuleChanges {
  const before = new Map<string, unknown>(Object.entries(base));
  return Object.fromEntries(
    Object.entries(rules).filter(
      ([name, value]) => JSON.stringify(value) !== JSON.stringify(before.get(name)),
    ),
  );
}
