import { mkdirSync, readdirSync, readFileSync, truncateSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { beforeEach, expect, onTestFinished, test } from 'vitest';
import { mp3 } from '#testing/audio.ts';
import { openTestApp, tempFolder, type TestApp } from '#testing/core.ts';
import { createExfatStick, exfatSkipReason } from '#testing/exfat.ts';
import { filesIn, writeFileIn } from '#testing/folders.ts';
import { stockedLibrary } from '#testing/stocked-library.ts';

const skipReason = exfatSkipReason();
beforeEach(({ skip }) => skip(skipReason !== null, skipReason));

/** Two with the same label, the second unplugged. */
function twoSticks(options = {}) {
  const sticks = [createExfatStick('NO NAME'), createExfatStick('NO NAME')];
  onTestFinished(() => {
    for (const step of ['unplug', 'dispose']) for (const stick of sticks) stick[step]();
  });
  sticks[0].plugIn(options);
  return sticks;
}

const deviceAt = async ({ call }: TestApp, place: string) =>
  (await call('devices.list', {})).find((device) => device.connected && device.path === place);

const update = (change) => (library, deviceId) =>
  library.call('devices.update', { deviceId, ...change });

test.each([
  ['a name', update({ label: 'Swim' }), { label: 'Swim' }],
  ['a profile', update({ profile: 'Rockbox' }), { profile: 'Rockbox' }],
  ['a rule', update({ rules: { budgetHours: 3 } }), { rules: { budgetHours: 3 } }],
  ['a declined suggestion', update({ declineSuggestion: true }), { suggestedProfile: null }],
  [
    'a pin',
    ({ call, episode }, deviceId) =>
      call('devices.pin', { deviceId, episodeIds: [episode('Go').id] }),
    { pinnedEpisodeCount: 1 },
  ],
  [
    'a dropped file',
    ({ call }, deviceId) =>
      call('devices.pinFiles', { deviceId, paths: [writeFileIn(tempFolder(), 'a.mp3', mp3('a'))] }),
    { pinnedEpisodeCount: 1 },
  ],
])('%s follows a stick that was never synced, and no other', async (_name, set, expected) => {
  const [stick, other] = twoSticks();
  writeFileIn(stick.path, '.is_audio_player', '');
  const library = await stockedLibrary();
  const { id } = await deviceAt(library, stick.path);
  await set(library, id);
  await library.close();

  stick.unplug();
  other.plugIn({ at: stick.path });
  const restarted = openTestApp({ home: library.home, resident: true });
  await new Promise((resolve) => restarted.on('devices.changed', resolve));
  expect(await deviceAt(restarted, stick.path)).toMatchObject({ known: false, label: 'NO NAME' });
  stick.plugIn({ at: other.path });
  expect(await deviceAt(restarted, other.path)).toMatchObject({ id, known: true, ...expected });
  expect(readdirSync(stick.path)).toEqual([]);
});

test('a write-protected stick keeps its settings by its serial number, until it can be synced', async () => {
  const [stick, other] = twoSticks({ readOnly: true });
  const library = await stockedLibrary({ device: other.path });
  const { id } = await deviceAt(library, stick.path);
  await update({ label: 'Swim' })(library, id);
  await expect(update({ autoSync: true })(library, id)).rejects.toThrow('read-only');

  stick.unplug();
  other.plugIn({ at: stick.path });
  expect(await deviceAt(library, stick.path)).toMatchObject({ known: false, label: 'NO NAME' });
  stick.plugIn({ at: other.path });
  await library.sync();
  expect(await deviceAt(library, other.path)).toMatchObject({ id, label: 'Swim' });
});

test('adding a stick writes nothing, and settings that arrive together all hold', async () => {
  const [stick] = twoSticks();
  const app = openTestApp();
  const { id } = await app.call('devices.addFolder', { path: stick.path });
  expect(readdirSync(stick.path)).toEqual([]);

  await Promise.all([update({ label: 'Swim' })(app, id), update({ profile: 'Rockbox' })(app, id)]);
  expect(await deviceAt(app, stick.path)).toMatchObject({ id, label: 'Swim', profile: 'Rockbox' });
  expect(filesIn(stick.path, { hidden: true })).toEqual(['.podferry/identity.json']);
});

test("naming a stick does not make the user's own copies Podferry's", async () => {
  const [stick] = twoSticks();
  const library = await stockedLibrary({ device: stick.path });
  writeFileIn(stick.path, 'Podcasts/mine.mp3', library.audioOf('Go'));
  await update({ label: 'Swim' })(library, (await deviceAt(library, stick.path)).id);

  expect((await library.plan()).adoptable).toBe(1);
  await library.markPlayed('Go');
  await library.sync();
  expect(readFileSync(library.onDevice('Podcasts/mine.mp3'))).toEqual(library.audioOf('Go'));
});

test('a stick with an empty identity file keeps its own settings, not those of the last in its place', async () => {
  const [stick, other] = twoSticks();
  const library = await stockedLibrary({ device: stick.path });
  await library.sync({ profile: 'Rockbox' });
  const { id } = await deviceAt(library, stick.path);
  truncateSync(library.onDevice('.podferry/identity.json'));
  stick.unplug();
  await library.call('devices.list', {});
  other.plugIn({ at: stick.path });
  await library.sync({ profile: 'Generic' });
  other.unplug();
  await library.call('devices.list', {});

  stick.plugIn();
  expect(await deviceAt(library, stick.path)).toMatchObject({ id, profile: 'Rockbox' });
});

test('more hung folders than libuv has threads hold up neither other devices nor other files', async () => {
  const [share, stick] = twoSticks();
  const app = openTestApp({ resident: true });
  for (const name of ['1', '2', '3', '4', '5']) {
    mkdirSync(path.join(share.path, name));
    await app.call('devices.addFolder', { path: path.join(share.path, name) });
  }
  const problems = async () =>
    (await app.call('devices.list', {}))
      .filter((device) => device.path.startsWith(share.path))
      .map(({ problem }) => problem?.code);
  const thaw = share.freeze();
  onTestFinished(thaw);

  expect(await problems()).toEqual(Array(6).fill('not-responding'));
  stick.plugIn();
  expect(await deviceAt(app, stick.path)).toMatchObject({ problem: null });
  expect(await readFile(writeFileIn(tempFolder(), 'note', 'read'), 'utf8')).toBe('read');
  thaw();
  await expect.poll(problems).toEqual(Array(6).fill(undefined));
});
