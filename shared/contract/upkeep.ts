import { z } from 'zod';
import { ruleChangesSchema, type RuleChanges } from '../upkeep-rules.ts';
import { id, takes } from './channel.ts';
import type { DownloadReport } from './downloads.ts';

export interface UpkeepAction {
  /** `vanished` and `returned` are files that left the downloads folder, or came back to it. */
  kind: 'download' | 'refetch' | 'delete' | 'vanished' | 'returned';
  episodeId: string;
  title: string;
  podcastTitle: string;
  reason: string;
}

export interface UpkeepReport {
  actions: UpkeepAction[];
  warnings: string[];
  errors: DownloadReport['errors'];
}

export const upkeepChannels = {
  /** The rules in which the show differs from the defaults. */
  'upkeep.rules': takes({ showId: id }).returns<RuleChanges>(),
  'upkeep.setRules': takes({ showId: id, rules: ruleChangesSchema }).returns(),
  /** What a run would do, with rules that are not saved yet if given. It asks no server. */
  'upkeep.plan': takes({
    draft: z
      .object({
        /** Without one, the rules are the defaults. */
        showId: id.optional(),
        rules: ruleChangesSchema,
        diskBudgetMb: z.int().min(1).nullable().optional(),
      })
      .optional(),
  }).returns<UpkeepReport>(),
  /** A job of kind `upkeep`. */
  'upkeep.run': takes({}).returns<UpkeepReport>(),
  /** Runs only the deletions, as happens after a download. */
  'upkeep.tidy': takes({ showId: id.optional() }).returns<UpkeepReport>(),
  'upkeep.status': takes({}).returns<{ usedBytes: number; warnings: string[] }>(),
};
