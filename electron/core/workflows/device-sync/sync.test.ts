import { appendFileSync, readdirSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { mp3 } from '#testing/audio.ts';
import { tempFolder } from '#testing/core.ts';
import { filesIn, writeFileIn } from '#testing/folders.ts';
import { contentsOf, diffOf, stockedLibrary, TECH_SHOW } from '#testing/stocked-library.ts';

const LIBRARY_NAMES = ['Podcasts/Tech/Go.mp3', 'Podcasts/Tech/Hello.mp3', 'Podcasts/Tech/Rust.mp3'];

test('a device gets the downloaded, unplayed episodes, byte for byte, under their library names', async () => {
  const { sync, device, markPlayed, audioOf, onDevice, call } = await stockedLibrary();
  await markPlayed('Hello');

  expect(diffOf(await sync())).toEqual(['add Podcasts/Tech/Go.mp3', 'add Podcasts/Tech/Rust.mp3']);
  expect(filesIn(device, { hidden: true })).toEqual([
    '.podferry/identity.json',
    '.podferry/manifest.json',
    'Podcasts/Tech/Go.mp3',
    'Podcasts/Tech/Rust.mp3',
  ]);
  expect(readFileSync(onDevice('Podcasts/Tech/Go.mp3'))).toEqual(audioOf('Go'));
  expect(
    (await call('episodes.list', { filter: 'on-device' })).items.map(({ title }) => title),
  ).toEqual(['Rust', 'Go']);
});

test('a dry run writes nothing, on the device or in the library', async () => {
  const { plan, device, services } = await stockedLibrary();
  const writes = () => services.db.column('SELECT total_changes()');
  const before = writes();

  expect(diffOf(await plan({ profile: 'Innioasis Y1' }))).toContain(
    'add Podcasts/Tech/003 - Rust.mp3',
  );
  expect(readdirSync(device)).toEqual([]);
  expect(writes()).toEqual(before);
});

test('a second sync does nothing', async () => {
  const { sync, device } = await stockedLibrary();
  await sync();
  const stamps = () =>
    filesIn(device, { hidden: true }).map((name) => statSync(path.join(device, name)).ctimeMs);
  const before = stamps();

  expect(diffOf(await sync())).toEqual([]);
  expect(stamps()).toEqual(before);
});

test('a new template renames the very same files, and leaves the library alone', async () => {
  const { sync, useTemplate, onDevice, device, home } = await stockedLibrary();
  await sync();
  const { ino } = statSync(onDevice('Podcasts/Tech/Go.mp3'));
  const library = contentsOf(path.join(home, 'downloads'));
  await useTemplate('{date:%Y}/{track:02} {title}.{ext}');

  const report = await sync();
  expect(report.actions.map(({ kind, reason }) => `${kind}: ${reason}`)).toEqual(
    Array(3).fill('rename: template changed'),
  );
  expect(statSync(onDevice('Podcasts/2026/02 Go.mp3')).ino).toBe(ino);
  expect(readdirSync(path.join(device, 'Podcasts'))).toEqual(['2026']);
  expect(contentsOf(path.join(home, 'downloads'))).toEqual(library);
});

test('two files swap names', async () => {
  const show = {
    title: 'Tech',
    episodes: [
      { title: 'A', number: 2 },
      { title: 'B', number: 1 },
    ],
  };
  const { sync, useTemplate, onDevice, audioOf } = await stockedLibrary({ show });
  await useTemplate('{index}');
  await sync();
  await useTemplate('{track}');

  expect(diffOf(await sync())).toEqual([
    'rename Podcasts/2.mp3 -> Podcasts/1.mp3',
    'rename Podcasts/1.mp3 -> Podcasts/2.mp3',
  ]);
  expect(readFileSync(onDevice('Podcasts/1.mp3'))).toEqual(audioOf('B'));
  expect(readFileSync(onDevice('Podcasts/2.mp3'))).toEqual(audioOf('A'));
});

test('a corrected title renames the file, and an older episode changes no index', async () => {
  const { sync, useTemplate, server, call } = await stockedLibrary();
  await useTemplate('{index} {title}');
  await sync();
  const [hello, go] = TECH_SHOW.episodes;
  server.publish({
    ...TECH_SHOW,
    episodes: [hello, go, { title: 'Zig' }, { title: 'Pilot', date: '2020-01-01' }],
  });
  await call('shows.refresh', {});
  await call('downloads.fetch', { choice: 'all' });

  const report = await sync();
  expect(diffOf(report)).toEqual([
    'rename Podcasts/3 Rust.mp3 -> Podcasts/3 Zig.mp3',
    'add Podcasts/4 Pilot.mp3',
  ]);
  expect(report.actions[2].reason).toBe('episode details changed');
});

test('what was played, deleted or unsubscribed leaves the device, with its reason', async () => {
  const { sync, markPlayed, call, episode, device } = await stockedLibrary();
  await sync();
  await markPlayed('Hello');
  await call('downloads.deleteFiles', { episodeIds: [episode('Go').id] });
  expect((await sync()).actions.map(({ reason }) => reason)).toEqual([
    'download deleted',
    expect.stringMatching(/^played on \d+ \w+$/),
    'unchanged',
  ]);

  await call('shows.unsubscribe', { showId: episode('Rust').podcastId });
  expect((await sync()).actions).toMatchObject([{ kind: 'remove', reason: 'unsubscribed' }]);
  expect(readdirSync(path.join(device, 'Podcasts'))).toEqual([]);
});

test('a file that changed in the library is updated, and one deleted on the device is copied again', async () => {
  const { sync, episode, onDevice, audioOf } = await stockedLibrary();
  await sync();
  appendFileSync(episode('Go').file, mp3('more'));
  rmSync(onDevice('Podcasts/Tech/Rust.mp3'));

  expect(diffOf(await sync())).toEqual([
    'update Podcasts/Tech/Go.mp3',
    'add Podcasts/Tech/Rust.mp3',
  ]);
  expect(readFileSync(onDevice('Podcasts/Tech/Go.mp3'))).toEqual(audioOf('Go'));
  expect(diffOf(await sync())).toEqual([]);
});

test('unticked rows are left undone', async () => {
  const { sync, plan, useTemplate, markPlayed, device } = await stockedLibrary();
  await sync();
  await markPlayed('Hello');
  await useTemplate('{title}');
  const unticked = (await plan()).actions
    .filter(({ path }) => !path.includes('Rust'))
    .map(({ key }) => key);

  await sync({ unticked, digest: (await plan({ unticked })).digest });
  expect(filesIn(device)).toEqual([
    'Podcasts/Rust.mp3',
    'Podcasts/Tech/Go.mp3',
    'Podcasts/Tech/Hello.mp3',
  ]);
  expect(diffOf(await sync())).toEqual([
    'rename Podcasts/Tech/Go.mp3 -> Podcasts/Go.mp3',
    'remove Podcasts/Tech/Hello.mp3',
  ]);
});

test('an approved plan is refused once the device has changed', async () => {
  const { sync, plan, device } = await stockedLibrary();
  const { digest } = await plan();
  writeFileIn(device, 'Podcasts/Tech/Go.mp3', 'mine');

  await expect(sync({ digest })).rejects.toMatchObject({ code: 'plan-changed' });
  expect(filesIn(device, { hidden: true })).toEqual(['Podcasts/Tech/Go.mp3']);
});

test('a device is known by its identity, and remembers the profile that it was given', async () => {
  const { sync, call, device, useTemplate } = await stockedLibrary();
  await useTemplate('{title}');
  await sync({ profile: 'Innioasis Y1' });
  const moved = path.join(tempFolder(), 'elsewhere');
  renameSync(device, moved);

  expect(await call('sync.plan', { device: { path: moved } })).toMatchObject({
    profile: 'Innioasis Y1',
  });
  expect(diffOf(await call('sync.apply', { device: { path: moved } }))).toEqual([]);
});

test('pinned episodes are downloaded, and stay although played', async () => {
  const { sync, call, device, episode, markPlayed } = await stockedLibrary();
  const { id: deviceId } = await call('devices.addFolder', { path: device });
  const episodeIds = [episode('Hello').id];
  await call('downloads.deleteFiles', { episodeIds });
  await markPlayed('Hello');
  await call('devices.pin', { deviceId, episodeIds });

  expect(await call('sync.prepare', { deviceId })).toEqual({ downloaded: 1, errors: [] });
  await sync();
  expect(filesIn(device)).toEqual(LIBRARY_NAMES);
  await call('devices.unpin', { deviceId, episodeIds });
  expect(diffOf(await sync())).toEqual(['remove Podcasts/Tech/Hello.mp3']);
});

test('a pinned show brings its newest episodes, and those that come later', async () => {
  const { sync, call, device, server } = await stockedLibrary({
    show: { title: 'Empty', episodes: [] },
  });
  const { shows } = await call('shows.subscribe', {
    urls: [server.publish({ ...TECH_SHOW, slug: 'tech' })],
  });
  const { id: deviceId } = await call('devices.addFolder', { path: device });
  expect(await call('devices.pin', { deviceId, showIds: [shows[0].id], latest: 1 })).toMatchObject({
    pinned: 1,
  });
  server.publish({
    title: 'Tech',
    slug: 'tech',
    episodes: [...TECH_SHOW.episodes, { title: 'Zig' }],
  });
  await call('shows.refresh', {});
  await call('sync.prepare', { deviceId });

  expect(diffOf(await sync())).toEqual(['add Podcasts/Tech/Rust.mp3', 'add Podcasts/Tech/Zig.mp3']);
});

test('a dropped file is copied to that device alone, and its original is left as it was', async () => {
  const { sync, call, device, onDevice } = await stockedLibrary();
  const original = writeFileIn(tempFolder(), 'Interview.mp3', mp3('interview'));
  const { id: deviceId } = await call('devices.addFolder', { path: device });
  await call('devices.pinFiles', { deviceId, paths: [original] });
  await sync();

  expect(readFileSync(onDevice('Podcasts/My files/Interview.mp3'))).toEqual(mp3('interview'));
  expect(readFileSync(original)).toEqual(mp3('interview'));
  const other = await call('sync.plan', { device: { path: tempFolder() } });
  expect(other.actions.map(({ path }) => path)).toEqual(LIBRARY_NAMES);
});

test('a cancelled sync leaves whole files only, and the next one finishes', async () => {
  const { sync, call, on, device, services } = await stockedLibrary();
  const stop = on(
    'sync.progress',
    () => void call('jobs.cancel', { jobId: services.jobs.list()[0].id }),
  );

  expect(await sync()).toMatchObject({ cancelled: true, errors: [] });
  expect(filesIn(device, { hidden: true })).toEqual([
    '.podferry/identity.json',
    '.podferry/manifest.json',
  ]);
  stop();
  await sync();
  expect(filesIn(device)).toEqual(LIBRARY_NAMES);
});
