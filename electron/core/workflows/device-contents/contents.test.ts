import { expect, onTestFinished, test, vi } from 'vitest';
import { filesIn } from '#testing/folders.ts';
import { weeklyPlayer } from '#testing/weekly-player.ts';

const SWIM = { profile: 'Shokz OpenSwim', rules: { perShow: 2, pick: 'oldest' } };

function passDays(days) {
  vi.useFakeTimers({
    toFake: ['Date'],
    now: Date.now() + days * 86_400_000,
    shouldAdvanceTime: true,
  });
  onTestFinished(() => vi.useRealTimers());
}

test('while the player is away, hearing episodes changes what the next sync brings', async () => {
  const player = await weeklyPlayer({ News: 4, Tides: 3 }, SWIM);
  expect(await player.next()).toEqual(['News 1', 'Tides 1', 'News 2', 'Tides 2']);
  await player.sync();
  const files = filesIn(player.device);
  player.unplug();

  const { episodes } = await player.contents();
  expect(episodes.flatMap(({ paths }) => paths).sort()).toEqual(files);
  expect(await player.heardThrough('News 2')).toMatchObject({ changed: 3 });
  expect(await player.played()).toEqual(['News 1', 'News 2', 'Tides 1']);
  expect((await player.contents()).episodes.map(({ leaves }) => leaves !== null)).toEqual([
    true,
    true,
    true,
    false,
  ]);
  const expected = ['Tides 2', 'News 3', 'Tides 3', 'News 4'];
  expect(await player.next()).toEqual(expected);

  player.plugIn();
  await player.sync();
  expect(await player.onDevice()).toEqual(expected);
});

test('the forecast counts the episodes that new ones will push out', async () => {
  const player = await weeklyPlayer({ News: 2 }, { rules: { perShow: 1 } });
  await player.sync();
  await player.release('News', 3);

  const { episodes, next } = await player.contents();
  expect(episodes).toMatchObject([{ title: 'News 2', leaves: 'not among the newest 1 unplayed' }]);
  expect(next).toMatchObject([{ title: 'News 3', addedAt: null }]);
});

test('a player with a folder for each show plays folder by folder, and is heard in that order', async () => {
  const player = await weeklyPlayer({ Tides: 2, News: 2 }, { ...SWIM, profile: 'Generic' });
  const order = ['News 1', 'News 2', 'Tides 1', 'Tides 2'];
  expect(await player.next()).toEqual(order);
  await player.sync();
  expect(await player.onDevice()).toEqual(order);
  await player.heardThrough('News 2');
  expect(await player.played()).toEqual(['News 1', 'News 2']);
});

test('undoing "heard up to here" leaves played what was played before', async () => {
  const player = await weeklyPlayer({ News: 2, Tides: 2 }, SWIM);
  await player.sync();
  await player.call('episodes.mark', { episodeIds: await player.ids('Tides 1'), played: true });
  const { undoId, changed } = await player.heardThrough('News 2');
  expect(changed).toBe(2);
  await player.call('lists.undo', { undoId });
  expect(await player.played()).toEqual(['Tides 1']);
});

test('an episode that is not on the device marks nothing', async () => {
  const player = await weeklyPlayer({ News: 3 }, SWIM);
  await player.sync();
  await expect(player.heardThrough('News 3')).rejects.toThrow('"News 3" was not on the device');
  expect(await player.played()).toEqual([]);
});

test('what a sync has only just put in front is spared on request', async () => {
  const player = await weeklyPlayer({ News: 3 }, { ...SWIM, rules: { perShow: 1 } });
  await player.sync();
  passDays(7);
  await player.setRules({ perShow: 2 });
  await player.sync();
  expect(await player.onDevice()).toEqual(['News 2', 'News 3']);

  expect(await player.heardThrough('News 3', { spareNewArrivals: true })).toMatchObject({
    spared: 1,
  });
  expect(await player.played()).toEqual(['News 3']);
});

test('episodes count as heard after their own days on the device, unless they are kept', async () => {
  const rules = { perShow: 2, pick: 'oldest', heardAfterDays: 7 };
  const player = await weeklyPlayer({ News: 5, Tides: 1 }, { ...SWIM, rules });
  const { call, deviceId } = player;
  await call('devices.pin', { deviceId, episodeIds: await player.ids('Tides 1') });
  await player.sync();
  passDays(4);
  await player.heardThrough('News 1');
  await player.sync();
  passDays(4);

  const plan = await call('sync.plan', { device: { id: deviceId } });
  expect(plan.notes).toEqual(['Marks 1 episode as played, after 7 days on the device.']);
  expect(await player.played()).toEqual(['News 1']);
  await player.sync();
  expect(await player.onDevice()).toEqual(['Tides 1', 'News 3', 'News 4']);
  expect(await player.played()).toEqual(['News 1', 'News 2']);
});

test('a preview of rules stores nothing, and gives hours and downloads', async () => {
  const player = await weeklyPlayer({ News: 3, Tides: 3 });
  const rules = { perShow: 2, byShow: { [player.showId('News')]: { perShow: 1 } } };
  const preview = await player.call('devices.previewRules', { deviceId: 'unknown', rules });
  expect(preview).toMatchObject({
    episodes: 3,
    seconds: 1920 + 1920 + 1860,
    toDownload: { episodes: 3 },
  });
  expect(preview.byShow[player.showId('Tides')].episodes).toBe(2);
  expect(await player.next()).toEqual([]);
});

test('a device that an earlier version synced lists its episodes, and its files once plugged in', async () => {
  const player = await weeklyPlayer({ News: 2, Tides: 1 }, SWIM);
  await player.sync();
  const before = (await player.contents()).episodes;
  player.services.db.run('UPDATE device_contents SET place = NULL, paths = NULL, seconds = NULL');

  player.unplug();
  expect(await player.onDevice()).toEqual(['News 1', 'Tides 1', 'News 2']);
  player.plugIn();
  expect((await player.contents()).episodes).toEqual(before);
});
