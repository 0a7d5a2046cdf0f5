import { expect, test } from 'vitest';
import type { Device } from '#shared/contract/devices.ts';
import type { SyncAction } from '#shared/contract/sync.ts';
import { deviceRulesSchema } from '#shared/devices/rules.ts';
import { canSetUp, needsReview, rulesOfChoices, withDefaults } from './set-up-choices.ts';

const NEW = {
  label: 'Stick',
  connected: true,
  known: true,
  problem: null,
  profile: null,
  suggestedProfile: null,
  lastSyncedAt: null,
  autoSync: false,
  pinnedEpisodeCount: 0,
  pinnedShows: [],
  rules: deviceRulesSchema.parse({}),
} as unknown as Device;

test('the set-up is for a connected device that has nothing chosen for it', () => {
  expect(canSetUp(NEW)).toBe(true);
  for (const change of [
    { connected: false },
    { lastSyncedAt: '2026-05-01T12:00:00Z' },
    { autoSync: true },
    { pinnedEpisodeCount: 1 },
    { pinnedShows: [{ id: 'a', title: 'A' }] },
    { rules: deviceRulesSchema.parse({ perShow: 1 }) },
  ])
    expect(canSetUp({ ...NEW, ...change })).toBe(false);
});

test('the profile is the one that applies, else the suggested one, else Generic', () => {
  const profileOf = (change) => withDefaults({}, { ...NEW, ...change }, 1).profile;
  expect(profileOf({ profile: 'Mine', suggestedProfile: 'Rockbox' })).toBe('Mine');
  expect(profileOf({ suggestedProfile: 'Rockbox' })).toBe('Rockbox');
  expect(profileOf({})).toBe('Generic');
});

test('fewer shows get more episodes each, unless the user gave a number', () => {
  expect([3, 11, 20, 300].map((shows) => withDefaults({}, NEW, shows).perShow)).toEqual([
    5, 3, 2, 1,
  ]);
  expect(withDefaults({ showIds: ['a'] }, NEW, 300).perShow).toBe(5);
  expect(withDefaults({ showIds: ['a'], perShow: 2 }, NEW, 300).perShow).toBe(2);
});

test.each([
  [0, 20, 1],
  [128e6, 20, 110e6],
  [32e9, 20, null],
  [32e9, null, 28e9],
  [null, null, null],
])('with %s bytes free and %s hours, the budget is %s bytes', (freeBytes, budgetHours, budget) => {
  const choices = withDefaults({ budgetHours }, NEW, 3);
  expect(rulesOfChoices(choices, { freeBytes }).budgetBytes).toBe(budget);
});

test('a first plan is shown if it does more than add files', () => {
  const planOf = (...kinds: string[]) => ({
    actions: kinds.map((kind) => ({ kind }) as SyncAction),
    adoptable: 0,
    lostEpisodes: 0,
  });
  expect(needsReview(planOf('add', 'skip', 'foreign', 'keep'))).toBe(false);
  for (const kind of ['remove', 'rename', 'update'])
    expect(needsReview(planOf('add', kind))).toBe(true);
  expect(needsReview({ ...planOf('add'), adoptable: 1 })).toBe(true);
  expect(needsReview({ ...planOf('add'), lostEpisodes: 1 })).toBe(true);
});
