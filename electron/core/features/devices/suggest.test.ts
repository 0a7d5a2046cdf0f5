import path from 'node:path';
import { expect, test } from 'vitest';
import { openTestApp, tempFolder } from '#testing/core.ts';
import { writeFileIn } from '#testing/folders.ts';
import { diffOf, stockedLibrary } from '#testing/stocked-library.ts';
import builtIn from '../../../../resources/profiles.json' with { type: 'json' };

function playerFolder(label: string, marker = 'Song.mp3') {
  const folder = path.join(tempFolder(), label);
  writeFileIn(folder, marker, '');
  return folder;
}

test('a label or a marker file suggests a profile, and applies none', async () => {
  const { call } = openTestApp();
  for (const [label, marker, suggestedProfile] of [
    ['Clip Jam', undefined, 'SanDisk Clip'],
    ['Clip Jam', '.rockbox/config.cfg', 'Rockbox'],
    ['SWIM PRO', '.is_audio_player', 'Shokz OpenSwim'],
    ['NO NAME', 'DEFAULT-CAPABILITY.XML', 'Sony Walkman'],
    ['NO NAME', '.is_audio_player', 'Generic'],
    ['NO NAME', undefined, null],
  ] as const) {
    const device = await call('devices.addFolder', { path: playerFolder(label, marker) });
    expect(device).toMatchObject({ profile: null, suggestedProfile });
  }
});

test('nothing is suggested once it is declined, or where a profile applies', async () => {
  const { call } = openTestApp();
  const add = (folder: string) => call('devices.addFolder', { path: folder });
  const walkman = playerFolder('WALKMAN');
  await call('devices.update', { deviceId: (await add(walkman)).id, declineSuggestion: true });
  expect((await add(walkman)).suggestedProfile).toBeNull();
  await call('profiles.use', { name: 'Generic' });
  expect((await add(playerFolder('WALKMAN'))).suggestedProfile).toBeNull();
});

test('built-in profiles are valid, leave the sound alone and keep to a folder of their own', async () => {
  const { profiles } = await openTestApp().call('profiles.list', {});
  expect(profiles).toHaveLength(8);
  for (const { profile, problem } of profiles) {
    expect(problem).toBeNull();
    expect(profile).toMatchObject({ speed: 1, loudness_lufs: null, split: 'none' });
    expect(profile.root_folder).toMatch(/(^|\/)Podcasts$/);
    expect(profile.match_path_contains !== null).toBe(profile.name === 'Innioasis Y1');
  }
});

test('every built-in profile fills a device, and then has nothing to do', async () => {
  const { sync, plan } = await stockedLibrary();
  for (const { name: profile } of builtIn) {
    const request = { profile, device: { path: tempFolder() } };
    const { errors, actions } = await sync(request);
    expect(errors, profile).toEqual([]);
    expect(
      actions.filter(({ kind, episodeId }) => kind === 'add' && episodeId),
      profile,
    ).toHaveLength(3);
    expect(diffOf(await plan(request)), profile).toEqual([]);
  }
});
