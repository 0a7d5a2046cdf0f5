import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { filesIn } from '#testing/folders.ts';
import { diffOf } from '#testing/stocked-library.ts';
import { weeklyPlayer } from '#testing/weekly-player.ts';

const TURNS = { perShow: 2, pick: 'oldest', playOrder: 'turns' };
const titleIn = (text) => /(News|Tides) \d(?=\.mp3$)/.exec(text)?.[0] ?? [];

/** How each kind of player arrives at its order. */
const byName = (device) => filesIn(device).flatMap(titleIn);
const byTime = (device) =>
  filesIn(device)
    .sort((a, b) => statSync(path.join(device, a)).mtimeMs - statSync(path.join(device, b)).mtimeMs)
    .flatMap(titleIn);
const byPlaylist = (device) =>
  readFileSync(path.join(device, 'Playlists/All episodes.m3u8'), 'utf8')
    .split('\n')
    .flatMap(titleIn);

const PLAYERS = [
  ['Shokz OpenSwim', byTime],
  ['Rockbox', byPlaylist],
  ['Innioasis Y1', byName],
  ['Generic', byTime],
  [undefined, byName],
] as const;

test.each(PLAYERS)(
  'with %s, shows take turns, and go on where the player stopped',
  async (profile, orderOn) => {
    const player = await weeklyPlayer({ News: 3, Tides: 5 }, { profile });
    await player.setRules({ ...TURNS, byShow: { [player.showId('Tides')]: { pick: 'newest' } } });
    await player.sync();
    expect(orderOn(player.device)).toEqual(['News 1', 'Tides 4', 'News 2', 'Tides 5']);

    await player.heardThrough('News 1');
    const expected = ['Tides 4', 'News 2', 'Tides 5', 'News 3'];
    expect(await player.next()).toEqual(expected);
    const report = await player.sync();
    expect(orderOn(player.device)).toEqual(expected);
    expect(await player.onDevice()).toEqual(expected);
    expect(report.actions.filter(({ kind }) => kind === 'rename')).toEqual([]);
    expect(diffOf(await player.sync())).toEqual([]);
  },
);

test.each(PLAYERS)(
  'with %s, an order by hand holds, and new episodes come last',
  async (profile, orderOn) => {
    const player = await weeklyPlayer({ News: 2, Tides: 1 }, { profile, rules: { perShow: 3 } });
    const { call, deviceId } = player;
    await player.sync();
    const before = await player.onDevice();
    const byHand = ['News 2', 'Tides 1', 'News 1'];
    await call('devices.reorder', { deviceId, episodeIds: await player.ids(...byHand) });
    expect(await player.onDevice()).toEqual(before);

    await player.release('Tides', 2);
    await player.sync();
    expect(orderOn(player.device)).toEqual([...byHand, 'Tides 2']);
    expect(await player.onDevice()).toEqual([...byHand, 'Tides 2']);
    expect(diffOf(await player.sync())).toEqual([]);
  },
);

test('undoing the first reordering gives the order back to the profile', async () => {
  const { call, deviceId, ids, next } = await weeklyPlayer({ News: 2 }, { rules: { perShow: 2 } });
  const { undoId } = await call('devices.reorder', { deviceId, episodeIds: await ids('News 2') });
  expect(await next()).toEqual(['News 2', 'News 1']);
  await call('lists.undo', { undoId });
  expect(await next()).toEqual(['News 1', 'News 2']);
  expect(
    (await call('devices.list', {})).find(({ id }) => id === deviceId).rules.playOrder,
  ).toBeNull();
});
