import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { feedServer, openTestApp, tempFolder } from '#testing/core.ts';
import { filesIn } from '#testing/folders.ts';
import { sound } from '#testing/sound.ts';
import { Ffmpeg } from '../../platform/media/ffmpeg.ts';

async function downloadFor(options: object, rules?: object) {
  const { call, home } = openTestApp();
  const profile = { name: 'Mine', filename_template: '{title}.{ext}', ...options };
  await call('profiles.save', { profile });
  const { id: deviceId } = await call('devices.addFolder', { path: tempFolder() });
  await call('devices.update', { deviceId, profile: 'Mine', rules });
  const episodes = [{ title: 'One', audio: readFileSync(sound('a.mp3', { seconds: 1 })) }];
  await call('shows.subscribe', {
    urls: [(await feedServer()).publish({ title: 'Show', episodes })],
  });
  expect(await call('downloads.fetch', { choice: 'all' })).toMatchObject({ downloaded: 1 });
  const cache = path.join(home, 'cache', 'processed');
  return { call, deviceId, cached: existsSync(cache) ? filesIn(cache) : [] };
}

test('a download is measured for a known device, whose sync then only encodes', async () => {
  const { call, deviceId, cached } = await downloadFor({ loudness_lufs: -16 });
  expect(cached.map((name) => path.extname(name))).toEqual(['.json']);
  const runs = vi.spyOn(Ffmpeg.prototype, 'run');
  onTestFinished(() => runs.mockRestore());
  await call('sync.apply', { device: { id: deviceId } });
  expect(runs).toHaveBeenCalledOnce();
});

test.each([
  ['whose profile needs no measuring', { speed: 2 }, undefined],
  ['that will not get the episode', { loudness_lufs: -16 }, { playlistIds: ['queue'] }],
])('nothing is measured for a device %s', async (_why, options, rules) => {
  expect((await downloadFor(options, rules)).cached).toEqual([]);
});
