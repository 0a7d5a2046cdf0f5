import { expect, test } from 'vitest';
import type { SyncAction } from '#shared/contract/sync.ts';
import { deviceRulesSchema } from '#shared/devices/rules.ts';
import { staysWithin } from './plan-rows.ts';
import { summariseRules } from './rules-summary.ts';

test.each([
  [{}, 'Every downloaded, unplayed episode'],
  [{ perShow: 3 }, 'The newest 3 unplayed of each show'],
  [{ playlistIds: ['queue'], perShow: 3 }, '1 playlist'],
  [
    { showIds: ['a', 'b'], tags: ['swim'], budgetBytes: 2e9, budgetHours: 1.5, keepFreeBytes: 5e8 },
    'Unplayed episodes of 2 shows and shows tagged swim · up to 2.0 GB and 1 h 30 min · 500 MB kept free',
  ],
])('the rules %j read as "%s"', (rules, summary) => {
  expect(summariseRules(deviceRulesSchema.parse(rules))).toBe(summary);
});

test('a plan needs no second approval if it only adds the awaited downloads', () => {
  const row = (kind, episodeId, reason = '') =>
    ({ kind, key: episodeId, path: `${episodeId}.mp3`, episodeId, reason }) as SyncAction;
  const approved = [
    row('skip', 'new', 'not downloaded yet'),
    row('remove', 'played'),
    row('keep', 'old'),
  ];
  const expected = [row('add', 'new'), row('remove', 'played'), row('update', null)];
  expect(staysWithin(approved, expected)).toBe(true);
  for (const surprise of [
    row('remove', 'old'),
    row('rename', 'old'),
    row('add', 'other'),
    row('remove', null),
  ])
    expect(staysWithin(approved, [...expected, surprise])).toBe(false);
});
