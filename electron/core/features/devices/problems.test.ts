import { readFileSync, renameSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openTestApp, tempFolder } from '#testing/core.ts';
import { filesIn, writeFileIn } from '#testing/folders.ts';
import { stockedLibrary } from '#testing/stocked-library.ts';
import { problemOf } from './problems.ts';

async function syncedFolder() {
  const library = await stockedLibrary();
  const id = await library.useRules({ budgetHours: 9 });
  await library.call('devices.pin', { deviceId: id, episodeIds: [library.episode('Go').id] });
  await library.sync({ profile: 'Rockbox' });
  const identity = library.onDevice('.podferry/identity.json');
  return {
    ...library,
    id,
    identity,
    storedId: () => JSON.parse(readFileSync(identity, 'utf8')).id,
    list: async () => (await library.call('devices.list', {})).filter(({ known }) => known),
  };
}

const SETTINGS = { profile: 'Rockbox', rules: { budgetHours: 9 }, pinnedEpisodeCount: 1 };

test('an empty identity file and manifest heal at the next sync, with no question', async () => {
  const { id, identity, onDevice, list, sync, storedId } = await syncedFolder();
  truncateSync(identity);
  truncateSync(onDevice('.podferry/manifest.json'));

  expect(await list()).toMatchObject([{ id, connected: true, problem: null, ...SETTINGS }]);
  const files = filesIn(onDevice('Podcasts'));
  expect((await sync()).errors).toEqual([]);
  expect(filesIn(onDevice('Podcasts'))).toEqual(files);
  expect(storedId()).toBe(id);
  expect(await list()).toMatchObject([{ id, ...SETTINGS }]);
});

test('auto-sync heals an empty identity file too', async () => {
  const { id, identity, call, home, storedId } = await syncedFolder();
  await call('devices.update', { deviceId: id, autoSync: true });
  truncateSync(identity);
  const titles = [];
  openTestApp({ home, resident: true, host: { notify: ({ title }) => titles.push(title) } });

  await expect.poll(() => titles).toEqual([expect.stringContaining('is synced')]);
  expect(storedId()).toBe(id);
});

test('a device that is connected elsewhere does not lend its settings to a damaged one', async () => {
  const { id, device, call, sync, storedId } = await syncedFolder();
  const elsewhere = tempFolder();
  await call('devices.addFolder', { path: elsewhere });
  rmSync(elsewhere, { recursive: true });
  renameSync(device, elsewhere);
  writeFileIn(device, '.podferry/identity.json', '');

  await sync();
  expect(storedId()).not.toBe(id);
});

test.each(['sync', 'repair'])(
  'garbage in the identity file is shown, and a %s cures it',
  async (cure) => {
    const { id, identity, list, sync, call, storedId } = await syncedFolder();
    writeFileSync(identity, '\0\xff{');
    expect(await list()).toMatchObject([
      { id, connected: true, problem: { code: 'damaged-identity' } },
    ]);

    if (cure === 'sync') expect(await sync()).toMatchObject({ errors: [], warnings: [] });
    else await call('devices.repair', { deviceId: id });
    expect(storedId()).toBe(id);
    expect(await list()).toMatchObject([{ id, problem: null, ...SETTINGS }]);
  },
);

test("a file in the place of Podferry's folder is shown, and left alone", async () => {
  const { id, onDevice, list, sync } = await syncedFolder();
  rmSync(onDevice('.podferry'), { recursive: true });
  writeFileSync(onDevice('.podferry'), 'mine');

  expect(await list()).toMatchObject([
    { id, connected: true, problem: { code: 'blocked-folder' } },
  ]);
  await expect(sync()).rejects.toMatchObject({ code: 'unsafe-device' });
  expect(readFileSync(onDevice('.podferry'), 'utf8')).toBe('mine');
});

test('settings write nothing into a plain folder', async () => {
  const { useRules, device } = await stockedLibrary();
  await useRules({ budgetHours: 1 });
  expect(filesIn(device, { hidden: true })).toEqual([]);
});

test.each([
  ['darwin', 'EPERM', 'no-permission', 'Privacy & Security, Files and Folders'],
  ['darwin', 'EACCES', 'no-permission', 'Get Info'],
  ['win32', 'EPERM', 'no-permission', 'Properties, Security'],
  ['darwin', 'EIO', 'read-error', 'First Aid'],
  ['linux', 'ESTALE', 'not-responding', 'network'],
])('on %s, %s has its own cure', (platform, code, kind, cure) => {
  expect(problemOf({ code }, platform)).toMatchObject({
    code: kind,
    cure: expect.stringContaining(cure),
  });
});

test('a drive that is stored under the name of its root reads well', async () => {
  const { call, services } = openTestApp();
  services.db.run(
    "INSERT INTO devices (id, label, path, kind) VALUES ('1', 'E:\\', 'gone', 'volume')",
  );
  expect((await call('devices.list', {})).find(({ id }) => id === '1').label).toBe('Drive E:');
});
