import { expect, test } from 'vitest';
import { openTestApp } from '#testing/core.ts';
import { filesIn, writeFileIn } from '#testing/folders.ts';
import { weeklyPlayer } from '#testing/weekly-player.ts';

/** A filled player that is away while a resident app starts. */
async function playerAway({ autoSync, files = [] as string[], count = 5 }) {
  const player = await weeklyPlayer(
    { News: count },
    { autoSync, rules: { perShow: 3, pick: 'oldest' } },
  );
  await player.sync();
  for (const name of files) writeFileIn(player.device, name, '');
  player.unplug();
  const notices = [];
  const host = { notify: (notice) => notices.push(notice) };
  const resident = openTestApp({ home: player.home, resident: true, host });
  const nextLook = () => new Promise((resolve) => resident.on('devices.changed', resolve));
  await nextLook();
  return { ...player, notices, resident, nextLook };
}

test('plugging in a player that reports nothing asks what was heard', async () => {
  const { plugIn, notices, deviceId } = await playerAway({ autoSync: false });
  plugIn();
  await expect
    .poll(() => notices)
    .toMatchObject([{ title: 'Swim is plugged in', deviceId, deviceTab: 'contents' }]);
});

test('a player that keeps logs is not asked about', async () => {
  const { plugIn, notices } = await playerAway({ autoSync: true, files: ['.rockbox/config.cfg'] });
  plugIn();
  await expect.poll(() => notices.length).toBe(1);
  expect(notices[0].deviceTab).toBeUndefined();
});

test('auto-sync takes off everything that was heard, without asking', async () => {
  const { plugIn, notices, heardThrough, device } = await playerAway({ autoSync: true, count: 3 });
  await heardThrough('News 3');
  plugIn();
  await expect.poll(() => notices).toMatchObject([{ title: 'Swim is synced', body: '3 removed.' }]);
  expect(filesIn(device)).toEqual([]);
});

test('saying what was heard after an auto-sync brings the next episodes', async () => {
  const { plugIn, notices, resident, deviceId, episode, onDevice } = await playerAway({
    autoSync: true,
  });
  plugIn();
  await expect.poll(() => notices).toMatchObject([{ deviceTab: 'contents' }]);
  await resident.call('devices.heard', {
    deviceId,
    throughEpisodeId: (await episode('News 2')).id,
  });

  await expect.poll(() => notices[1]?.body, { timeout: 30_000 }).toBe('2 added, 2 removed.');
  expect(await onDevice()).toEqual(['News 3', 'News 4', 'News 5']);
});
