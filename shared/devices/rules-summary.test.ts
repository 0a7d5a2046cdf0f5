import { expect, test } from 'vitest';
import { summariseRules } from './rules-summary.ts';
import { deviceRulesSchema } from './rules.ts';

test.each([
  [{}, 'Every downloaded, unplayed episode'],
  [{ perShow: 3 }, 'The newest 3 unplayed of each show'],
  [{ playlistIds: ['queue'], perShow: 3 }, '1 playlist'],
  [
    { showIds: ['a', 'b'], tags: ['swim'], budgetBytes: 2e9, budgetHours: 1.5, keepFreeBytes: 5e8 },
    'Unplayed episodes of 2 shows and shows tagged swim · up to 2.0 GB and 1 h 30 min · 500 MB kept free',
  ],
  [
    { perShow: 3, byShow: { a: { perShow: 1 }, b: { pick: 'oldest' }, c: {} } },
    'The newest 3 unplayed of each show · own rules for 2 shows',
  ],
  [
    { perShow: 3, showIds: ['a'], byShow: { a: { perShow: null }, b: { perShow: 1 } } },
    'The newest 3 unplayed of 1 show · own rules for 1 show',
  ],
  [
    { skipTrailers: true, skipBonus: true, playOrder: 'turns' },
    'Every downloaded, unplayed episode · no trailers or bonus episodes · shows take turns',
  ],
  [
    { skipBonus: true, heardAfterDays: 1, ejectAfterAutoSync: true },
    'Every downloaded, unplayed episode · no bonus episodes · heard after 1 day · ejects after auto-sync',
  ],
])('the rules %j read as "%s"', (rules, summary) => {
  expect(summariseRules(deviceRulesSchema.parse(rules))).toBe(summary);
});
