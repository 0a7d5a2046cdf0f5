import { renameSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { openTestApp, tempFolder } from '#testing/core.ts';
import { filesIn } from '#testing/folders.ts';
import { stockedLibrary, TECH_SHOW } from '#testing/stocked-library.ts';

/** A synced folder that is away while a resident app starts. */
async function unpluggedDevice({ autoSync = true } = {}) {
  const library = await stockedLibrary();
  const { call, device, sync, home } = library;
  await sync();
  const { id } = await call('devices.addFolder', { path: device });
  await call('devices.update', { deviceId: id, label: 'Swim', autoSync });
  const away = path.join(tempFolder(), 'away');
  renameSync(device, away);

  const notices = [];
  const resident = openTestApp({
    home,
    resident: true,
    host: { notify: (notice) => notices.push(notice) },
  });
  const nextLook = () => new Promise((resolve) => resident.on('devices.changed', resolve));
  await nextLook();
  const status = async () => (await call('devices.list', {})).find((each) => each.id === id);
  return {
    ...library,
    id,
    notices,
    resident,
    nextLook,
    status,
    plugIn: () => renameSync(away, device),
  };
}

test('on plug-in, feeds are refreshed, new episodes synced, and the result announced', async () => {
  const { server, markPlayed, plugIn, notices, device, id } = await unpluggedDevice();
  server.publish({ ...TECH_SHOW, episodes: [...TECH_SHOW.episodes, { title: 'Zig' }] });
  await markPlayed('Hello');
  plugIn();

  await expect
    .poll(() => notices)
    .toEqual([
      {
        title: 'Swim is synced',
        body: '1 added, 1 removed. Mark what you have heard, to get the next episodes.',
        deviceId: id,
        deviceTab: 'contents',
      },
    ]);
  expect(filesIn(device)).toEqual([
    'Podcasts/Tech/Go.mp3',
    'Podcasts/Tech/Rust.mp3',
    'Podcasts/Tech/Zig.mp3',
  ]);
});

test('it still syncs without a network', async () => {
  const { server, markPlayed, plugIn, notices } = await unpluggedDevice();
  server.close();
  await markPlayed('Hello');
  plugIn();

  await expect.poll(() => notices[0]?.body).toMatch(/^1 removed. 1 feed could not be refreshed./);
});

test('it stops and asks before removing most of a device', async () => {
  const { markPlayed, plugIn, notices, device, status, sync } = await unpluggedDevice();
  await markPlayed('Hello', 'Go');
  plugIn();

  await expect.poll(() => notices[0]?.title).toBe('Swim is waiting for you');
  expect(filesIn(device)).toHaveLength(3);
  expect((await status()).attention).toContain('would remove 2 episodes');
  await sync();
  expect((await status()).attention).toBeNull();
});

test('without auto-sync, plugging in starts nothing', async () => {
  const { plugIn, resident, nextLook, markPlayed, device } = await unpluggedDevice({
    autoSync: false,
  });
  const jobs = [];
  resident.on('jobs.changed', (running) => jobs.push(...running));
  await markPlayed('Hello');
  await nextLook();
  plugIn();
  await nextLook();

  expect(jobs).toEqual([]);
  expect(filesIn(device)).toHaveLength(3);
});
