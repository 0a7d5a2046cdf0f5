import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { mp3 } from '#testing/audio.ts';
import { openTestApp, tempFolder } from '#testing/core.ts';
import { subscribed } from '#testing/downloads.ts';
import { staticRoute } from '#testing/feed-server.ts';
import { filesIn, removeFolder, writeFileIn } from '#testing/folders.ts';
import { RELEASES } from '#testing/releases.ts';
import { writeBackup } from '../backup/create.ts';
import { restoreBackup } from '../backup/restore.ts';

const MARKER = '.podferry-downloads';

/** C and D are downloaded, and A and B are not. */
async function library() {
  const made = await subscribed(['A', 'B', 'C', 'D'].map((title) => ({ title })));
  const { app, folder } = made;
  await app.call('downloads.fetch', { choice: 2 });
  const away = path.join(app.home, 'away');
  return {
    ...made,
    problem: async () => (await app.call('downloads.folder', {})).problem,
    upkeep: async () => (await app.call('upkeep.run', {})).actions.map(({ kind }) => kind),
    unmount() {
      renameSync(folder, away);
      mkdirSync(folder);
    },
    mount() {
      expect(readdirSync(folder), 'the mount point').toEqual([]);
      removeFolder(folder);
      renameSync(away, folder);
    },
  };
}

test('while the disk is away nothing is written or vanishes, and downloads wait', async () => {
  const { app, folder, fetchAll, upkeep, unmount, mount, asked } = await library();
  unmount();
  const { downloaded, errors } = await fetchAll();
  expect(downloaded).toBe(0);
  expect(errors[0]).toMatchObject({ code: 'disk', message: expect.stringContaining(folder) });
  expect(await upkeep()).toEqual([]);
  const states = (await app.call('downloads.list', {})).map(({ state }) => state);
  expect(new Set(states)).toEqual(new Set(['waiting']));

  mount();
  expect(await fetchAll()).toEqual({ downloaded: 2, errors: [] });
  expect(asked('D'), 'what came back with the disk is not fetched again').toHaveLength(1);
  expect(await app.call('downloads.list', {})).toEqual([]);
});

test('the open app goes on by itself when the disk returns', async () => {
  const { app, folder, fetchAll, unmount, mount } = await library();
  unmount();
  await fetchAll();
  await app.close();
  openTestApp({ home: app.home, resident: true });
  mount();
  await expect.poll(() => filesIn(folder), { timeout: 20_000 }).toHaveLength(4);
});

test('a disk that goes during a transfer costs no second transfer', async () => {
  const { app, serve, asked, unmount, mount } = await library();
  serve('B', (request, response) => {
    unmount();
    staticRoute(mp3('B'))(request, response);
  });
  expect((await app.call('downloads.fetch', { choice: 3 })).downloaded).toBe(0);
  mount();
  expect(await app.call('downloads.fetch', { choice: 3 })).toEqual({ downloaded: 1, errors: [] });
  expect(asked('B')).toHaveLength(1);
});

test('importing, deleting and moving to the same folder refuse the mount point', async () => {
  const { app, id, folder, fileOf, unmount, mount } = await library();
  const { id: deviceId } = await app.call('devices.addFolder', { path: tempFolder() });
  unmount();
  const paths = [writeFileIn(tempFolder(), 'Memo.mp3', mp3('memo'))];
  expect(await app.call('devices.pinFiles', { deviceId, paths })).toEqual({
    pinned: 0,
    errors: [expect.stringContaining('is empty')],
  });
  await expect(app.call('downloads.deleteFiles', { episodeIds: [id('D')] })).rejects.toThrow(
    'is empty',
  );
  await expect(app.call('downloads.moveFolder', { path: folder })).rejects.toThrow('is empty');
  mount();
  expect(existsSync(await fileOf('D'))).toBe(true);
});

test('a folder that really was deleted is made again on request', async () => {
  const { app, folder, problem, upkeep } = await library();
  removeFolder(folder);
  expect(await problem()).toContain('is missing');
  await app.call('downloads.useFolder', {});
  expect(await upkeep()).toEqual(['vanished', 'vanished']);
  expect(await app.call('downloads.fetch', { choice: 1 })).toEqual({ downloaded: 1, errors: [] });
});

test('with the marker in place, deleting every file by hand is noticed', async () => {
  const { folder, upkeep } = await library();
  removeFolder(path.join(folder, 'Show'));
  expect(await upkeep()).toEqual(['vanished', 'vanished']);
});

test('a new folder in config.json waits for consent, and the old files stay known', async () => {
  const { app, folder, fetchAll, fileOf, upkeep } = await library();
  const other = tempFolder();
  writeFileSync(path.join(app.home, 'config.json'), JSON.stringify({ download_folder: other }));
  expect((await fetchAll()).downloaded).toBe(0);
  expect(readdirSync(other)).toEqual([]);
  await app.call('downloads.useFolder', {});
  await fetchAll();
  expect(await upkeep()).toEqual([]);
  expect(filesIn(other)).toEqual(['Show/A.mp3', 'Show/B.mp3']);
  expect(await fileOf('D')).toBe(path.join(folder, 'Show', 'D.mp3'));
});

test('a library restored on a new computer waits for its files', async () => {
  const { app, folder } = await library();
  const backup = path.join(tempFolder(), 'backup.db.gz');
  await writeBackup(app.services, backup);
  const fresh = openTestApp();
  fresh.services.db.open();
  await restoreBackup(
    fresh.services,
    backup,
    (work) => work(),
    () => undefined,
  );
  expect((await fresh.call('downloads.fetch', { choice: 'all' })).downloaded).toBe(0);
  cpSync(path.join(folder, 'Show'), path.join(fresh.home, 'downloads', 'Show'), {
    recursive: true,
  });
  expect((await fresh.call('downloads.fetch', { choice: 'all' })).downloaded).toBe(2);
});

test.each([
  { missing: [], isReal: true },
  { missing: ['B'], isReal: true },
  { missing: ['C', 'D', 'A'], isReal: false },
  { missing: ['C', 'D', 'A', 'B'], isReal: false },
  { missing: ['C', 'A', 'B'], isReal: true },
])('an unmarked folder without $missing is the real one: $isReal', async ({ missing, isReal }) => {
  const { app, id, folder, fileOf, upkeep } = await library();
  // B comes last, as would a download that an earlier version put into the mount point.
  for (const title of ['A', 'B'])
    await app.call('sync.fetchAwaited', { deviceId: 'any', episodeIds: [id(title)] });
  for (const title of missing) rmSync(await fileOf(title));
  rmSync(path.join(folder, MARKER));
  expect(await upkeep()).toHaveLength(isReal ? missing.length : 0);
  expect(existsSync(path.join(folder, MARKER))).toBe(isReal);
});

test("a released library's folder gets its marker, but not while its disk is away", async () => {
  const home = tempFolder();
  cpSync(path.join(RELEASES, 'ff24f1c', 'home'), home, { recursive: true });
  const [folder, away] = [path.join(home, 'downloads'), path.join(home, 'away')];
  const { call } = openTestApp({ home });
  renameSync(folder, away);
  mkdirSync(folder);
  await call('upkeep.run', {});
  expect(readdirSync(folder)).toEqual([]);
  removeFolder(folder);
  renameSync(away, folder);
  await call('upkeep.plan', {});
  expect(readdirSync(folder), 'a dry run changes nothing').not.toContain(MARKER);
  await call('upkeep.run', {});
  expect(readdirSync(folder)).toContain(MARKER);
});
