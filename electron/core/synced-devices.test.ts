import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { openTestApp, tempFolder } from '#testing/core.ts';
import { SYNCED_DEVICES } from '#testing/releases.ts';
import { diffOf } from '#testing/stocked-library.ts';

const RELEASE = path.join(SYNCED_DEVICES, 'ff24f1c');

/** A copy of the released library. Each device is named after its profile. */
function openRelease() {
  const folder = tempFolder();
  cpSync(RELEASE, folder, { recursive: true });
  const library = path.join(folder, 'home', 'library.db');
  writeFileSync(library, gunzipSync(readFileSync(`${library}.gz`)));
  const { call } = openTestApp({ home: path.dirname(library) });
  const root = (name: string) => path.join(folder, 'devices', name);
  const manifestFile = (name: string) => path.join(root(name), '.podferry', 'manifest.json');
  return {
    manifestFile,
    entries: (name: string) => JSON.parse(readFileSync(manifestFile(name), 'utf8')).files,
    plan: (name: string) => call('sync.plan', { device: { path: root(name) } }),
    sync: (name: string) => call('sync.apply', { device: { path: root(name) } }),
    async change(name: string, options: object) {
      const { profiles } = await call('profiles.list', {});
      const { profile } = profiles.find((each) => each.profile.name === name)!;
      await call('profiles.save', { profile: { ...profile, ...options }, previousName: name });
    },
  };
}

test('a device that the release synced has nothing to do, whatever its profile', async () => {
  const { plan } = openRelease();
  for (const name of readdirSync(path.join(RELEASE, 'devices'))) {
    const planned = await plan(name);
    const { profile, notes, warnings, actions } = planned;
    expect([profile, diffOf(planned), notes, warnings]).toEqual([name, [], [], []]);
    expect(new Set(actions.map(({ reason }) => reason))).toEqual(new Set(['unchanged']));
  }
});

test('changing any processing option updates the released copies', async () => {
  const { plan, change } = openRelease();
  for (const [name, options] of Object.entries({
    convert: { accepted_formats: ['ogg'] },
    'sample rate': { accepted_sample_rates: [16_000] },
    speed: { speed: 2 },
    loudness: { loudness_lufs: -20 },
    trim: { trim_silence: false },
    mono: { bitrate_kbps: 32 },
    chapters: { mono: true },
    minutes: { split_minutes: 1.02 },
    'tag version': { tag_version: 'id3v2.3' },
    numbered: { number_tracks: false },
    title: { title_template: '{title}!' },
    cover: { cover_size: 40 },
    everything: { play_order: 'newest' },
  })) {
    await change(name, options);
    const { actions } = await plan(name);
    expect(actions, name).toContainEqual(
      expect.objectContaining({ kind: 'update', reason: 'processing changed' }),
    );
  }
});

test('released entries are recognised in any wording, and gain their recipe in passing', async () => {
  const { plan, sync, change, entries, manifestFile } = openRelease();
  const reword = (pattern: RegExp) => {
    const file = manifestFile('everything');
    writeFileSync(file, readFileSync(file, 'utf8').replace(pattern, 'Other words'));
  };
  reword(/(?<="processing":")[^"]*(?= [0-9a-f]{12})/g);
  expect(diffOf(await plan('everything'))).toEqual([]);

  await change('everything', { filename_template: 'x {title}.{ext}' });
  const { actions } = await sync('everything');
  expect(actions.map(({ kind }) => kind)).toEqual(['rename', 'rename', 'rename']);
  expect(entries('everything')).toMatchObject(
    [1, 2, 3].map((track) => ({ recipe: { audio: { speed: 1.25 }, track } })),
  );
  reword(/(?<="processing":")[^"]*/g);
  expect(diffOf(await plan('everything'))).toEqual([]);
  await change('everything', { speed: 1.5 });
  expect((await plan('everything')).actions.map(({ kind }) => kind)).toContain('update');
});

test('a sync with nothing to do does not write the manifest just to add recipes', async () => {
  const { sync, entries, manifestFile } = openRelease();
  // The first sync records the files' times, which a checkout does not keep.
  await sync('speed');
  const files = entries('speed').map((entry: object) => ({ ...entry, recipe: undefined }));
  const released = JSON.stringify({ version: 1, files });
  writeFileSync(manifestFile('speed'), released);
  await sync('speed');
  expect(readFileSync(manifestFile('speed'), 'utf8')).toBe(released);
});
