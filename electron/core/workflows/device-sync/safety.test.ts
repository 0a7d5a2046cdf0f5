import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { openTestApp, tempFolder } from '#testing/core.ts';
import { fileLinksSkipReason, filesIn, writeFileIn } from '#testing/folders.ts';
import { contentsOf, diffOf, stockedLibrary } from '#testing/stocked-library.ts';
import { withDeviceLock } from '../../storage/device-lock.ts';

const GO = 'Podcasts/Tech/Go.mp3';
const MANIFEST = '.podferry/manifest.json';

async function syncedLibrary() {
  const library = await stockedLibrary();
  await library.sync();
  return library;
}

describe('foreign files', () => {
  test('are listed, never overwritten, and removed only on request', async () => {
    const { sync, device, episode } = await stockedLibrary();
    writeFileIn(device, 'Podcasts/Tech/GO.mp3', 'mine');
    writeFileIn(device, 'Music/song.mp3', 'mine');
    const suffixed = `Podcasts/Tech/Go-${episode('Go').id.slice(-6)}.mp3`;

    expect(diffOf(await sync()).slice(0, 2)).toEqual([
      'foreign Podcasts/Tech/GO.mp3',
      `add ${suffixed}`,
    ]);
    expect(readFileSync(path.join(device, 'Podcasts/Tech/GO.mp3'), 'utf8')).toBe('mine');
    expect(diffOf(await sync({ removeForeign: true }))).toEqual(['remove Podcasts/Tech/GO.mp3']);
    expect(filesIn(device)).toEqual([
      'Music/song.mp3',
      suffixed,
      'Podcasts/Tech/Hello.mp3',
      'Podcasts/Tech/Rust.mp3',
    ]);
  });

  test('are never removed in flat mode, while ours are', async () => {
    const { sync, device, useTemplate, markPlayed } = await stockedLibrary();
    for (const name of ['Podcasts/old.mp3', 'notes.txt', 'song.mp3'])
      writeFileIn(device, name, 'mine');
    await useTemplate('{podcast}/{title}.{ext}', { preserve_structure: false });
    await sync();
    await markPlayed('Hello', 'Go');
    await sync({ removeForeign: true });

    expect(filesIn(device)).toEqual(['Podcasts/old.mp3', 'Tech_Rust.mp3', 'notes.txt', 'song.mp3']);
  });

  test("another library's are foreign until they are adopted", async () => {
    const { device, server, sync } = await syncedLibrary();
    const other = openTestApp();
    const syncOther = (options = {}) =>
      other.call('sync.apply', { device: { path: device }, ...options });
    expect((await syncOther()).actions.map(({ reason }) => reason)).toEqual(
      Array(3).fill('from another library; left alone'),
    );
    expect(diffOf(await sync())).toEqual([]);

    await other.call('shows.subscribe', { urls: [`${server.origin}/show/feed.xml`] });
    await other.call('downloads.fetch', { choice: 1 });
    expect(await other.call('sync.plan', { device: { path: device } })).toMatchObject({
      adoptable: 1,
    });
    await syncOther({ adopt: true });
    expect((await syncOther()).actions.map(({ kind }) => kind)).toEqual([
      'foreign',
      'foreign',
      'keep',
    ]);
  });
});

describe('a file under one of our names', () => {
  test('is foreign once it holds something else', async () => {
    const { sync, markPlayed, onDevice } = await syncedLibrary();
    writeFileSync(onDevice(GO), 'my own recording');
    await markPlayed('Go');

    expect(diffOf(await sync())).toEqual([`foreign ${GO}`]);
    expect(readFileSync(onDevice(GO), 'utf8')).toBe('my own recording');
  });

  test('is read in full before it goes, even when size and time are unchanged', async () => {
    const { sync, markPlayed, onDevice } = await syncedLibrary();
    const { mtime } = statSync(onDevice(GO));
    const edited = readFileSync(onDevice(GO)).fill(7, 9000, 9001);
    writeFileSync(onDevice(GO), edited);
    utimesSync(onDevice(GO), mtime, mtime);
    await markPlayed('Go');

    expect(diffOf(await sync())).toEqual([`foreign ${GO}`]);
    expect(readFileSync(onDevice(GO))).toEqual(edited);
  });

  test('is still ours when the player has added to it', async () => {
    const { sync, markPlayed, onDevice } = await syncedLibrary();
    appendFileSync(onDevice(GO), 'resume point');
    expect(diffOf(await sync())).toEqual([]);
    await markPlayed('Go');
    expect(diffOf(await sync())).toEqual([`remove ${GO}`]);
  });

  test.each([0, 5000])('is replaced when cut to %i bytes', async (size) => {
    const { sync, onDevice, audioOf } = await syncedLibrary();
    truncateSync(onDevice(GO), size);
    expect(diffOf(await sync())).toEqual([`update ${GO}`]);
    expect(readFileSync(onDevice(GO))).toEqual(audioOf('Go'));
  });

  test('is known to be cut short even after its original is deleted', async () => {
    const { sync, onDevice, call, episode } = await syncedLibrary();
    truncateSync(onDevice(GO), 5000);
    await call('downloads.deleteFiles', { episodeIds: [episode('Go').id] });
    expect(diffOf(await sync())).toEqual([`remove ${GO}`]);
  });
});

describe('a missing source', () => {
  test('removes nothing', async () => {
    const { sync, device, home } = await syncedLibrary();
    const before = contentsOf(device);
    renameSync(path.join(home, 'downloads'), path.join(home, 'unmounted'));

    const report = await sync({ removeForeign: true });
    expect(diffOf(report)).toEqual([]);
    expect(report.warnings).toEqual([expect.stringMatching(/Missing from .*: 3 files/)]);
    expect(contentsOf(device)).toEqual(before);
  });

  test('is skipped when the device has no copy', async () => {
    const { sync, episode } = await stockedLibrary();
    rmSync(episode('Go').file);
    expect((await sync()).actions[0]).toMatchObject({
      kind: 'skip',
      reason: 'missing from the downloads folder',
    });
  });

  test('removes nothing when the library has lost the episode', async () => {
    const { sync, services } = await syncedLibrary();
    services.db.run('DELETE FROM shows');
    expect((await sync()).actions.map(({ kind }) => kind)).toEqual(['keep', 'keep', 'keep']);
  });
});

describe('nothing outside the device is reached', () => {
  test.for([
    '../outside/Go.mp3',
    '..\\outside\\Go.mp3',
    'link/Go.mp3',
    'Podcasts/link.mp3',
    'ABSOLUTE',
  ])('by a manifest that names %s', async (name, { skip }) => {
    const reason = fileLinksSkipReason();
    skip(reason !== null, reason);
    const parent = tempFolder();
    mkdirSync(path.join(parent, 'device'));
    const { sync, markPlayed, onDevice, audioOf } = await stockedLibrary({
      device: path.join(parent, 'device'),
    });
    await sync();
    const victim = writeFileIn(parent, 'outside/Go.mp3', audioOf('Go'));
    symlinkSync(path.dirname(victim), onDevice('link'), 'junction');
    symlinkSync(victim, onDevice('Podcasts/link.mp3'));
    const text = readFileSync(onDevice(MANIFEST), 'utf8');
    writeFileSync(
      onDevice(MANIFEST),
      text.replace(`"${GO}"`, JSON.stringify(name.replace('ABSOLUTE', victim))),
    );
    await markPlayed('Go');

    expect((await sync()).actions.filter(({ kind }) => kind === 'remove')).toEqual([]);
    expect(readFileSync(victim)).toEqual(audioOf('Go'));
  });

  test.each(['Podcasts', 'Podcasts/Tech'])('through a link at %s', async (name) => {
    const { sync, onDevice } = await stockedLibrary();
    const outside = tempFolder();
    writeFileIn(outside, 'mine.mp3', 'mine');
    mkdirSync(path.dirname(onDevice(name)), { recursive: true });
    symlinkSync(outside, onDevice(name), 'junction');

    const { actions } = await sync({ removeForeign: true });
    expect(actions.filter(({ episodeId }) => episodeId).map(({ reason }) => reason)).toEqual(
      Array(3).fill(`${name} is not a folder that can be used`),
    );
    expect(filesIn(outside, { hidden: true })).toEqual(['mine.mp3']);
  });

  test("through a link in place of Podferry's folder", async () => {
    const { sync, onDevice } = await stockedLibrary();
    const outside = tempFolder();
    symlinkSync(outside, onDevice('.podferry'), 'junction');

    await expect(sync()).rejects.toMatchObject({ code: 'unsafe-device' });
    expect(filesIn(outside, { hidden: true })).toEqual([]);
  });
});

test('a device may not contain the library, or lie inside it', async () => {
  const { call, home } = await stockedLibrary();
  const alias = path.join(tempFolder(), 'alias');
  symlinkSync(path.join(home, 'downloads'), alias, 'junction');

  for (const folder of [path.dirname(home), home, path.join(home, 'downloads', 'Tech'), alias]) {
    await expect(call('sync.apply', { device: { path: folder } })).rejects.toMatchObject({
      code: 'unsafe-device',
    });
    await expect(call('devices.addFolder', { path: folder })).rejects.toMatchObject({
      code: 'unsafe-device',
    });
  }
});

test('a folder that is not there is not made', async () => {
  const device = path.join(tempFolder(), 'unplugged');
  const { sync } = await stockedLibrary({ device });
  await expect(sync()).rejects.toMatchObject({ code: 'device-gone' });
  expect(existsSync(device)).toBe(false);
});

test('two syncs never run on one device, even from two libraries', async () => {
  const { sync, device } = await stockedLibrary();
  const other = openTestApp();
  await withDeviceLock({ path: device, label: 'Held' }, async () => {
    await expect(sync()).rejects.toMatchObject({ code: 'busy' });
    await expect(other.call('sync.apply', { device: { path: device } })).rejects.toMatchObject({
      code: 'busy',
    });
  });
  expect(diffOf(await sync())).toHaveLength(3);
});

describe('the manifest', () => {
  test.each([
    ['damaged', (file) => writeFileSync(file, '{"version":1,"fi')],
    ['missing', (file) => rmSync(file)],
  ])('is rebuilt from content when %s', async (_state, harm) => {
    const { sync, onDevice, device, markPlayed } = await syncedLibrary();
    writeFileIn(device, 'Podcasts/mine.mp3', 'mine');
    harm(onDevice(MANIFEST));

    expect(diffOf(await sync())).toEqual(['foreign Podcasts/mine.mp3']);
    await markPlayed('Go');
    expect(diffOf(await sync())).toContain(`remove ${GO}`);
  });

  test('of a newer Podferry is left alone', async () => {
    const { sync, onDevice, device } = await syncedLibrary();
    writeFileSync(onDevice(MANIFEST), '{"version":2}');
    const before = contentsOf(device, { hidden: true });

    await expect(sync()).rejects.toMatchObject({ code: 'newer-format' });
    expect(contentsOf(device, { hidden: true })).toEqual(before);
  });
});
