import { readFileSync, writeFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { openTestApp, tempFolder } from '#testing/core.ts';
import { filesIn, writeFileIn } from '#testing/folders.ts';
import { joinedMp3 } from '#testing/joined-mp3.ts';
import { listen } from '#testing/sound.ts';
import { diffOf, stockedLibrary } from '#testing/stocked-library.ts';

const ABOUT_180 = expect.closeTo(180, 0);
const COPY = 'Podcasts/Joined.mp3';
const PLAYLIST = 'Playlists/Show.m3u8';
const bookmark = (seconds: number) => `>0;0;0;0;${seconds * 1000};0;0;/Podcasts/;Joined.mp3\n`;

let audio: Buffer;
beforeAll(() => void (audio = joinedMp3()));

async function library(rules = {}) {
  const show = { title: 'Show', episodes: [{ title: 'Joined', audio }] };
  const made = await stockedLibrary({ show });
  const { call, services, episode, onDevice } = made;
  await made.useTemplate('{title}', { playlist_format: 'm3u8', ...rules });
  return {
    ...made,
    show,
    state: () => call('episodes.get', { episodeId: episode('Joined').id }),
    /** As a version that believed the header left the library and the device. */
    asReleased() {
      services.db.run('DELETE FROM audio_lengths');
      services.db.run('UPDATE episodes SET duration_seconds = 30, is_measured = 0');
      const file = onDevice('.podferry/manifest.json');
      if (!filesIn(made.device).includes(COPY)) return;
      const manifest = readFileSync(file, 'utf8').replace(/"seconds": ?[\d.]+/g, '"seconds":30');
      writeFileSync(file, manifest);
    },
  };
}

test("a download's real length replaces the feed's, and outlasts a refresh and a deletion", async () => {
  const { state, server, show, call, episode } = await library();
  expect((await state()).durationSeconds).toEqual(ABOUT_180);
  server.publish({ ...show, episodes: [{ title: 'Renamed', audio }] });
  await call('shows.refresh', {});
  await call('downloads.deleteFiles', { episodeIds: [episode('Joined').id] });
  expect(await state()).toMatchObject({ title: 'Renamed', durationSeconds: ABOUT_180 });
});

test('a dropped file has its real length', async () => {
  const { call } = openTestApp();
  const { id: deviceId } = await call('devices.addFolder', { path: tempFolder() });
  await call('devices.pinFiles', { deviceId, paths: [writeFileIn(tempFolder(), 'a.mp3', audio)] });
  expect((await call('episodes.list', {})).items).toMatchObject([{ durationSeconds: ABOUT_180 }]);
});

test('older downloads are measured in the background', async () => {
  const { asReleased, state, home } = await library();
  asReleased();
  openTestApp({ home, resident: true });
  const length = async () => (await state()).durationSeconds;
  await expect.poll(length, { timeout: 20_000 }).toEqual(ABOUT_180);
});

test('it is split by its real length, and no audio is lost', async () => {
  const { sync, device, onDevice } = await library({ split: 'minutes', split_minutes: 1 });
  await sync();
  const parts = filesIn(device).filter((name) => name.endsWith('.mp3'));
  const lengths = parts.map((name) => listen(onDevice(name)).seconds);
  expect(lengths).toEqual(Array(3).fill(expect.closeTo(60, 0)));
});

test('it counts in full towards a budget of hours', async () => {
  const { plan, useRules } = await library();
  await useRules({ budgetHours: 2 / 60 });
  expect((await plan()).actions).toMatchObject([
    { kind: 'skip', reason: expect.stringContaining('over the budget') },
  ]);
});

test.each([{}, { title_template: '{podcast} {title}' }])(
  'a wrong length on a device is put right without copying the audio again (%j)',
  async (rules) => {
    const { sync, asReleased, onDevice } = await library(rules);
    await sync();
    asReleased();
    const changes = diffOf(await sync());
    expect(changes.filter((change) => !change.endsWith(PLAYLIST))).toEqual([]);
    expect(readFileSync(onDevice(PLAYLIST), 'utf8')).toContain('#EXTINF:180,');
    expect(readFileSync(onDevice('.podferry/manifest.json'), 'utf8')).toMatch(/"seconds": ?180/);
  },
);

test.each([
  ['Podcasts.bmark', bookmark(60), 60],
  ['Podcasts.bmark', bookmark(30), 30],
  ['.rockbox/playback.log', `1700000000:60000:30000:/${COPY}\n`, 60],
  ['.rockbox/playback.log', `1700000000:29500:30000:/${COPY}\n`, 30],
  ['.rockbox/playback.log', `1700000000:179000:30000:/${COPY}\n`, null],
])('a line in %s is judged by the real length: %s', async (name, line, positionSeconds) => {
  const { sync, asReleased, device, state } = await library();
  await sync();
  asReleased();
  writeFileIn(device, name, line);
  await sync();
  expect(await state()).toMatchObject({ played: positionSeconds === null, positionSeconds });
  expect(filesIn(device).includes(COPY)).toBe(positionSeconds !== null);
});

test('the sampler takes the whole of it', async () => {
  const { call } = openTestApp();
  const { id: packId } = await call('packs.create', { name: 'Pack', device: 'radio-music' });
  await call('packs.addFiles', {
    packId,
    sources: [{ path: writeFileIn(tempFolder(), 'a.mp3', audio) }],
  });
  expect((await call('packs.get', { packId })).samples).toMatchObject([{ seconds: ABOUT_180 }]);
});
