import { expect, test } from 'vitest';
import { weeklyPlayer } from '#testing/weekly-player.ts';

/** The rules bring only the queue, which is empty. */
async function emptyPlayer() {
  const player = await weeklyPlayer({ Tides: 3 });
  const { call, deviceId, ids } = player;
  await player.setRules({ playlistIds: ['queue'] });
  return {
    ...player,
    send: async (title, keep = false) =>
      call('devices.send', { deviceId, episodeIds: await ids(title), keep }),
    mark: async (played, ...titles) =>
      call('episodes.mark', { episodeIds: await ids(...titles), played }),
  };
}

test('a sent episode leaves once it is played, and a kept or pinned one stays', async () => {
  const player = await emptyPlayer();
  await player.send('Tides 1');
  await player.send('Tides 2', true);
  await player.call('devices.pin', {
    deviceId: player.deviceId,
    episodeIds: await player.ids('Tides 3'),
  });
  await player.send('Tides 3');
  await player.sync();
  expect((await player.contents()).episodes.map(({ pin }) => pin)).toEqual([
    'sent',
    'kept',
    'kept',
  ]);

  await player.mark(true, 'Tides 1', 'Tides 2', 'Tides 3');
  await player.sync();
  expect(await player.onDevice()).toEqual(['Tides 2', 'Tides 3']);
  expect((await player.episode('Tides 1')).devices).toEqual([]);
  await player.mark(false, 'Tides 1');
  expect(await player.next()).toEqual(['Tides 2', 'Tides 3']);
});

test('marking a sent episode as played by mistake can be taken back until the next sync', async () => {
  const player = await emptyPlayer();
  await player.send('Tides 1');
  await player.sync();
  await player.mark(true, 'Tides 1');
  expect(await player.next()).toEqual([]);
  await player.mark(false, 'Tides 1');
  expect(await player.next()).toEqual(['Tides 1']);
});

test.each(['heard up to here', 'marked'])(
  'a played episode can be sent again, until it is %s',
  async (how) => {
    const player = await emptyPlayer();
    await player.mark(true, 'Tides 1');
    await player.send('Tides 1');
    await player.sync();
    expect(await player.onDevice()).toEqual(['Tides 1']);

    await (how === 'marked' ? player.mark(true, 'Tides 1') : player.heardThrough('Tides 1'));
    await player.sync();
    expect(await player.onDevice()).toEqual([]);
  },
);

test('each show can have its own number of episodes, from its own end', async () => {
  const player = await weeklyPlayer({ News: 3, Serial: 6, Tides: 3 });
  const byShow = {
    [player.showId('News')]: { perShow: 1 },
    [player.showId('Serial')]: { perShow: 5, pick: 'oldest' },
  };
  await player.setRules({ byShow });
  expect(await player.next()).toEqual(['News 3', ...[1, 2, 3, 4, 5].map((n) => `Serial ${n}`)]);
  await player.setRules({ perShow: 2, byShow });
  await player.sync();
  expect((await player.onDevice()).slice(-3)).toEqual(['Serial 5', 'Tides 2', 'Tides 3']);
});

test('trailers and bonus episodes can be left out, and take no place of the others', async () => {
  const player = await weeklyPlayer({ News: 2 }, { rules: { perShow: 2 } });
  await player.release('News', 2, [
    { title: 'Coming soon', type: 'trailer' },
    { title: 'Outtakes', type: 'bonus' },
  ]);
  await player.sync();
  expect(await player.onDevice()).toEqual(['Coming soon', 'Outtakes']);

  await player.setRules({ perShow: 2, skipTrailers: true });
  expect(await player.next()).toEqual(['News 2', 'Outtakes']);
  await player.setRules({ perShow: 2, skipTrailers: true, skipBonus: true });
  const { actions } = await player.sync();
  expect(await player.onDevice()).toEqual(['News 1', 'News 2']);
  expect(actions.filter(({ kind }) => kind === 'remove').map(({ reason }) => reason)).toEqual([
    'a trailer',
    'a bonus episode',
  ]);
});
