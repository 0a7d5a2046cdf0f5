import {
  existsSync,
  readFileSync,
  renameSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { tempFolder } from '#testing/core.ts';
import { faults } from '#testing/faulty-fs.ts';
import { filesIn, writeFileIn } from '#testing/folders.ts';
import { contentsOf, diffOf, stockedLibrary } from '#testing/stocked-library.ts';

vi.mock('node:fs/promises', async (original) =>
  (await import('#testing/faulty-fs.ts')).withFaults(await original()),
);

const PLAYLISTS = { playlist_format: 'm3u8' };
const PROCESSED = { number_tracks: true };

const isCopying = (device, operation) =>
  operation === 'write' && existsSync(path.join(device, '.podferry/manifest.json'));

function watch(device, verdict) {
  Object.assign(faults, { root: device, verdict });
  onTestFinished(() => void (faults.root = null));
}

test.each([
  ['the files', { hidden: false }],
  ['the files, the manifest and the identity', { hidden: true }],
])('where a power cut has emptied %s, the next sync replaces them', async (_name, which) => {
  const { sync, device, onDevice, useTemplate } = await stockedLibrary();
  await useTemplate('{title}', PLAYLISTS);
  await sync();
  const goal = contentsOf(device);
  for (const name of filesIn(device, which)) truncateSync(onDevice(name));

  expect((await sync()).errors).toEqual([]);
  expect(contentsOf(device)).toEqual(goal);
  expect(diffOf(await sync())).toEqual([]);
});

test('a copy that got a suffix beside an empty file takes its name', async () => {
  const { sync, device, onDevice, useTemplate } = await stockedLibrary();
  await useTemplate('{title}');
  writeFileIn(device, 'Podcasts/go.mp3', 'mine');
  await sync();
  truncateSync(onDevice('Podcasts/go.mp3'));
  writeFileIn(device, '.podferry/0a1b2c3d.move', '');

  expect((await sync()).actions.filter(({ kind }) => kind !== 'keep')).toMatchObject([
    { kind: 'rename', path: 'Podcasts/Go.mp3', reason: 'replaces an empty file' },
  ]);
  expect(filesIn(device, { hidden: true })).toEqual([
    '.podferry/identity.json',
    '.podferry/manifest.json',
    ...['Go', 'Hello', 'Rust'].map((title) => `Podcasts/${title}.mp3`),
  ]);
});

test('an empty file stays if its name is not wanted, its row is unticked, or it has been filled', async () => {
  const { sync, device, onDevice, useTemplate, episode } = await stockedLibrary();
  await useTemplate('{title}');
  for (const name of ['.nomedia', 'Go.mp3', 'Rust.mp3'])
    writeFileIn(device, `Podcasts/${name}`, '');
  watch(device, (operation) => {
    if (operation === 'rename') writeFileSync(onDevice('Podcasts/Rust.mp3'), 'mine');
  });

  const { errors } = await sync({ unticked: [episode('Go').id] });
  expect(errors).toMatchObject([{ path: 'Podcasts/Rust.mp3' }]);
  expect(contentsOf(device)).toEqual({
    'Podcasts/.nomedia': '',
    'Podcasts/Go.mp3': '',
    'Podcasts/Hello.mp3': expect.stringMatching(/.{1000}/),
    'Podcasts/Rust.mp3': btoa('mine'),
  });
});

test('the manifest is written as often for many processed files as for few', async () => {
  const manifestWrites = async (count) => {
    const episodes = Array.from({ length: count }, (_, at) => ({ title: `Part ${at}` }));
    const { sync, device, useTemplate } = await stockedLibrary({
      show: { title: 'Tech', episodes },
    });
    await useTemplate('{title}', PROCESSED);
    let writes = 0;
    watch(device, (operation, file) => {
      if (operation === 'rename' && readFileSync(file, 'latin1').includes('"files":[')) writes += 1;
    });
    expect(diffOf(await sync())).toHaveLength(count);
    return writes;
  };
  expect([await manifestWrites(2), await manifestWrites(12)]).toEqual([2, 2]);
});

test('processed files that arrived before a cut are recognised, even after a half-written record', async () => {
  const { sync, device, onDevice, useTemplate } = await stockedLibrary();
  await useTemplate('{title}', PROCESSED);
  watch(device, () => (filesIn(device).length === 2 ? 'EIO' : undefined));
  await sync();
  faults.root = null;
  writeFileSync(onDevice('.podferry/intents.jsonl'), '\n{"path":"Podcasts/Ru', { flag: 'a' });

  expect(await sync()).toMatchObject({
    actions: [{ kind: 'keep' }, { kind: 'keep' }, { kind: 'add', path: 'Podcasts/Rust.mp3' }],
    warnings: [],
  });
  expect(filesIn(onDevice('.podferry'))).toEqual(['identity.json', 'manifest.json']);
});

test('a device counts as synced only when a sync has done all its work', async () => {
  const { sync, device, call, useRules, services } = await stockedLibrary();
  const id = await useRules({});
  const state = async () => (await call('devices.list', {})).find((each) => each.id === id);
  const isFirstCopy = (operation) => isCopying(device, operation);

  const away = path.join(tempFolder(), 'away');
  watch(device, (operation) => void (isFirstCopy(operation) && renameSync(device, away)));
  expect((await sync()).errors).toMatchObject([{ code: 'device-gone' }]);
  const unplugged = { lastSyncedAt: null, attention: expect.stringContaining('unplugged') };
  expect(await state()).toMatchObject(unplugged);

  renameSync(away, device);
  const cancel = () => call('jobs.cancel', { jobId: services.jobs.list()[0].id });
  watch(device, (operation) => void (isFirstCopy(operation) && cancel()));
  expect((await sync()).cancelled).toBe(true);
  expect(await state()).toMatchObject(unplugged);

  watch(device, (operation) => (isFirstCopy(operation) ? 'EIO' : undefined));
  await sync();
  expect(await state()).toMatchObject({
    lastSyncedAt: null,
    attention: expect.stringContaining('read or write error'),
  });

  faults.root = null;
  await sync();
  expect(await state()).toMatchObject({ lastSyncedAt: expect.any(String), attention: null });
});

test('a volume that turns read-only, or whose manifest is unreadable, gets one error with the cure', async () => {
  const { sync, device } = await stockedLibrary();
  watch(device, (operation) => (isCopying(device, operation) ? 'EROFS' : undefined));
  expect((await sync()).errors).toMatchObject([{ message: expect.stringContaining('fsck') }]);
  watch(device, (operation, file) =>
    operation === 'readFile' && file.endsWith('manifest.json') ? 'EIO' : undefined,
  );
  await expect(sync()).rejects.toThrow('fsck');
});

test('a flush that fails at the end is an error', async () => {
  const { sync, device, useTemplate } = await stockedLibrary();
  await sync();
  await useTemplate('{title}');
  watch(device, (operation, file) =>
    operation === 'sync' && file.endsWith('.mp3') ? 'EIO' : undefined,
  );
  expect((await sync()).errors[0]).toMatchObject({ path: null, code: 'disk' });
});

test("a plan's added bytes are the net change, with replaced and removed files counted", async () => {
  const { sync, plan, device, onDevice, useTemplate, markPlayed } = await stockedLibrary();
  const used = () => filesIn(device).reduce((sum, name) => sum + statSync(onDevice(name)).size, 0);
  async function expectNetChange(options = {}) {
    const [before, { space }] = [used(), await plan(options)];
    await sync(options);
    expect(space.addedBytes).toBe(used() - before);
    return space;
  }
  await useTemplate('{title}', PROCESSED);
  await sync();
  await useTemplate('{title}', PLAYLISTS);
  expect((await expectNetChange()).addedBytes).toBeLessThan(1000);
  await markPlayed('Go');
  writeFileIn(device, 'Podcasts/mine.mp3', 'mine');
  expect(await expectNetChange({ removeForeign: true })).toMatchObject({ removedForeignBytes: 4 });
});
