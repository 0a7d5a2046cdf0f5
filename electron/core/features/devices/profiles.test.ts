import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { openTestApp, tempFolder } from '#testing/core.ts';
import { filesIn, writeFileIn } from '#testing/folders.ts';
import { stockedLibrary } from '#testing/stocked-library.ts';
import { openConfStore } from '../../platform/config/conf-store.ts';

const CAR = { name: 'Café car', filename_template: '{title}.{ext}' };
const DEFAULTS = {
  match_path_contains: null,
  max_filename_length: 128,
  ascii_only: false,
  preserve_structure: true,
};

const storedIn = (home) => JSON.parse(readFileSync(path.join(home, 'config.json'), 'utf8'));
const ownNamesIn = async ({ call }) =>
  (await call('profiles.list', {})).profiles
    .filter(({ origin }) => origin === 'user')
    .map(({ profile }) => profile.name);

test("profiles are stored in Podcast TUI's format, and the switch persists", async () => {
  const { call, home } = openTestApp();
  await call('profiles.save', { profile: CAR });
  expect(await call('profiles.use', { name: CAR.name })).toEqual({ warning: null });

  expect(storedIn(home)).toEqual({
    device_profiles: [{ ...CAR, ...DEFAULTS }],
    active_device_profile: CAR.name,
  });
  expect(await openTestApp({ home }).call('profiles.list', {})).toMatchObject({ active: CAR.name });
});

test('a switch that cannot be saved says so, and holds for this run', async () => {
  const openStore = (options) =>
    Object.defineProperty(openConfStore(options), 'store', {
      get: () => ({}),
      set() {
        throw Object.assign(new Error(), { code: 'EROFS' });
      },
    });
  const { call, home } = openTestApp({ host: { openStore } });

  expect((await call('profiles.use', { name: 'Innioasis Y1' })).warning).toMatch(
    /could not be saved.*read-only/,
  );
  expect(await call('profiles.list', {})).toMatchObject({ active: 'Innioasis Y1' });
  expect(await openTestApp({ home }).call('profiles.list', {})).toMatchObject({ active: null });
});

test('an unknown name lists the known ones, and case matters', async () => {
  const { call } = openTestApp();
  await call('profiles.save', { profile: CAR });
  await expect(call('profiles.use', { name: 'innioasis y1' })).rejects.toMatchObject({
    code: 'unknown-profile',
    message: expect.stringContaining('"Café car", "Innioasis Y1"'),
  });
});

test('the profile asked for wins, then the remembered, the matching and the active one', async () => {
  const { call } = openTestApp();
  const device = { path: path.join(tempFolder(), 'my-Innioasis') };
  mkdirSync(device.path);
  const profileFor = async (request) => (await call('sync.plan', request)).profile;
  await call('profiles.import', {
    from: { text: JSON.stringify([CAR, { ...CAR, name: 'Other' }]) },
  });

  expect(await profileFor({ device: { path: tempFolder() } })).toBeNull();
  await call('profiles.use', { name: CAR.name });
  expect(await profileFor({ device: { path: tempFolder() } })).toBe(CAR.name);
  expect(await profileFor({ device })).toBe('Innioasis Y1');
  await call('sync.apply', { device, profile: 'Other' });
  expect(await profileFor({ device })).toBe('Other');
  expect(await profileFor({ device, profile: CAR.name })).toBe(CAR.name);

  await call('profiles.save', { profile: { ...CAR, name: 'Renamed' }, previousName: 'Other' });
  expect(await profileFor({ device })).toBe('Renamed');
  await call('profiles.remove', { name: 'Renamed' });
  expect(await profileFor({ device })).toBe('Innioasis Y1');
});

test.each(['utf-8', 'utf-16le', 'utf-16be', 'windows-1252'])(
  'a Podcast TUI config in %s is imported',
  async (encoding) => {
    const app = openTestApp();
    const text = JSON.stringify(
      { ui: { theme: 'dark' }, device_profiles: [CAR] },
      null,
      2,
    ).replaceAll('\n', '\r\n');
    const file = writeFileIn(
      tempFolder(),
      'config.json',
      iconv.encode(text, encoding, { addBOM: true }),
    );

    expect(await app.call('profiles.import', { from: { path: file } })).toEqual({
      names: [CAR.name],
      warning: encoding.startsWith('utf') ? undefined : expect.stringContaining(encoding),
    });
    expect(await ownNamesIn(app)).toEqual([CAR.name]);
  },
);

test.each([
  ['gbk', '模式'],
  ['cp949', '자동차'],
])(
  'a profile in %s that could be misread is refused until its encoding is given',
  async (encoding, name) => {
    const app = openTestApp();
    const bytes = iconv.encode(JSON.stringify({ ...CAR, name }), encoding);
    const path = writeFileIn(tempFolder(), 'profile.json', bytes);
    await expect(app.call('profiles.import', { from: { path } })).rejects.toThrow(
      `"${name}" in ${encoding}`,
    );
    expect(await ownNamesIn(app)).toEqual([]);
    expect(await app.call('profiles.import', { from: { path, encoding } })).toEqual({
      names: [name],
    });
  },
);

test('numbers and switches may be written as text, and text stays text', async () => {
  const { call } = openTestApp();
  const text = JSON.stringify({
    ...{ name: '64', filename_template: '{title}', root_folder: '2026', note: '5' },
    ...{ max_filename_length: ' 64 ', speed: '1,5', loudness_lufs: '−16', ascii_only: 'True' },
    ...{ accepted_sample_rates: ['44100', 48_000], cover_size: '３００' },
  });
  await call('profiles.import', { from: { text } });
  expect((await call('profiles.list', {})).profiles[0].profile).toMatchObject({
    ...{ name: '64', root_folder: '2026', note: '5', max_filename_length: 64, speed: 1.5 },
    ...{
      loudness_lufs: -16,
      ascii_only: true,
      accepted_sample_rates: [44_100, 48_000],
      cover_size: 300,
    },
  });
});

test.each([
  ['{"name": "A",\n "filename_template" "x"}', /not valid JSON: colon expected on line 2/],
  ['{"ui": {}}', /holds no device profile/],
  ['{"name": "A"}', /"A" is not valid.*filename_template.*missing/],
  ['{"name": "A", "filename_template": "x", "max_filename_length": "6x"}', /max_filename_length/],
  ['{"name": "A", "filename_template": "x", "max_filename_length": ""}', /max_filename_length/],
  ['{"name": "A", "filename_template": "x", "split_minutes": "1,000"}', /split_minutes/],
  [
    JSON.stringify([CAR, { name: 'B', filename_template: '{nope}' }]),
    /"B".*\{nope\} at position 1/,
  ],
])('%s is refused, and nothing is stored', async (text, message) => {
  const app = openTestApp();
  await expect(app.call('profiles.import', { from: { text } })).rejects.toThrow(message);
  expect(await ownNamesIn(app)).toEqual([]);
});

test('a built-in profile can be replaced and restored, but not removed', async () => {
  const { call } = openTestApp();
  const entries = async () =>
    (await call('profiles.list', {})).profiles.filter(
      ({ profile }) => profile.name === 'Innioasis Y1',
    );
  await call('profiles.save', { profile: { ...CAR, name: 'Innioasis Y1' } });
  expect(await entries()).toMatchObject([{ origin: 'edited', profile: { ascii_only: false } }]);
  await call('profiles.remove', { name: 'Innioasis Y1' });
  expect(await entries()).toMatchObject([{ origin: 'built-in', profile: { ascii_only: true } }]);
  await expect(call('profiles.remove', { name: 'Innioasis Y1' })).rejects.toThrow('built in');
});

test('a bad profile pasted into config.json stops a sync before it writes, and spares the others', async () => {
  const { sync, home, device, call } = await stockedLibrary();
  const profiles = [{ name: 'Bad', filename_template: '{title' }, CAR];
  writeFileSync(
    path.join(home, 'config.json'),
    JSON.stringify({ device_profiles: profiles, active_device_profile: 'Bad' }),
  );

  await expect(sync()).rejects.toThrow('Unclosed "{" at position 1');
  expect(filesIn(device, { hidden: true })).toEqual([]);
  expect((await call('profiles.list', {})).profiles[0]).toMatchObject({
    profile: profiles[0],
    problem: expect.stringContaining('Unclosed'),
  });
  expect((await sync({ profile: CAR.name })).errors).toEqual([]);
});
