import { expect, test } from 'vitest';
import { moved } from './moved.ts';
import { describeNextSync, nextSyncOf } from './next-sync.ts';
import { nextStep } from './routine.ts';

const NOW = Date.UTC(2026, 4, 29, 12);
const ago = (minutes: number) => NOW - minutes * 60_000;
const contentsOf = (now: string, next: string, addedAt = ago(7 * 24 * 60)) => {
  const list = (ids: string) =>
    [...ids].map((id) => ({ id, played: false, addedAt: new Date(addedAt).toISOString() }));
  return { episodes: list(now), next: list(next) };
};

test.each([
  ['c', 'up', 'acbde'],
  ['a', 'up', 'abcde'],
  ['c', 'down', 'abdce'],
  ['e', 'down', 'abcde'],
  ['db', 'up', 'bdace'],
  ['bd', 'down', 'acebd'],
  ['ce', 'first', 'ceabd'],
  ['ac', 'last', 'bdeac'],
  ['e', { before: 'b' }, 'aebcd'],
  ['a', { after: 'd' }, 'bcdae'],
  ['bd', { after: 'b' }, 'abdce'],
  ['c', { before: 'c' }, 'abcde'],
  ['x', 'first', 'abcde'],
])('moving %s to %j gives %s', (ids, to, expected) => {
  expect(moved([...'abcde'], [...ids], to).join('')).toBe(expected);
});

test.each([
  ['abc', 'abc', ''],
  ['abc', 'xcyz', 'adds 3, removes 2'],
  ['abc', 'cb', 'removes 1, changes the order'],
])('from %s to %s, the next sync "%s"', (now, next, expected) => {
  expect(describeNextSync(nextSyncOf(contentsOf(now, next)))).toBe(expected);
});

const PLAYER = { connected: true, autoSync: false, lastSyncedAt: 'then', asksWhatWasHeard: true };

test('the window asks what was heard only about episodes that have left the computer', () => {
  const step = (addedAt: number, visit: object, device = PLAYER) =>
    nextStep(device, contentsOf('ab', 'ab', addedAt), visit, NOW);
  expect(step(ago(10), { pluggedInAt: ago(5) })).toBe('ask');
  expect(step(ago(120), { pluggedInAt: ago(125) })).toBeNull();
  expect(step(ago(2000), { pluggedInAt: ago(3000), answeredAt: ago(2000) })).toBe('ask');
  expect(step(ago(10), { pluggedInAt: ago(5), answeredAt: ago(1) })).toBeNull();
  expect(step(ago(10), { pluggedInAt: ago(5) }, { ...PLAYER, asksWhatWasHeard: false })).toBeNull();
});

test('after marking, the next step lasts until a sync', () => {
  const visit = { answeredAt: ago(1), marked: { lastSyncedAt: 'then' } };
  const step = (change: object, next = 'bc') =>
    nextStep({ ...PLAYER, ...change }, contentsOf('ab', next), visit, NOW);
  expect(step({})).toBe('sync');
  expect(step({ autoSync: true })).toBe('auto-sync');
  expect(step({ connected: false })).toBe('plug-in');
  expect(step({ lastSyncedAt: 'now' })).toBeNull();
  expect(step({}, 'ab')).toBeNull();
});
