import { expect, test } from 'vitest';
import type { SyncAction } from '#shared/contract/sync.ts';
import { staysWithin } from './plan-rows.ts';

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
