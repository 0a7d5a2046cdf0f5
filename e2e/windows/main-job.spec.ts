import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import ffmpeg from '@ffmpeg-installer/ffmpeg';
import { expect } from '@playwright/test';
import { filesIn, writeFileIn } from '#testing/folders.ts';
import { DRIVE, probe, test, windowsPath } from './fixtures.ts';

const SHOW = 'Tides: “live” & more.';
const SHOW_FOLDER = 'Tides - “live” & more';
/** Each title, and its name on a disk. */
const NAMES = {
  'Why? AC/DC: <live> 100%': 'Why AC-DC - (live) 100%',
  CON: '_CON',
  'Crème brûlée 潮の満ち引き 🌊': 'Crème brûlée 潮の満ち引き 🌊',
};
const PROFILE = {
  name: 'Schwimmer ü',
  filename_template: '{podcast}/{title}.{ext}',
  speed: 2,
  mono: true,
  accepted_sample_rates: [22_050],
  tag_version: 'id3v2.3',
  playlist_format: 'm3u8',
  playlist_slash: '\\',
};

/** Four seconds of stereo MP3. */
function tone(hertz: number) {
  const words = `-v error -f lavfi -i sine=${hertz}:d=4 -ac 2 -f mp3 -`;
  return execFileSync(ffmpeg.path, words.split(' '));
}

test('subscribe, download, sync processed audio to a drive, and rename it there', async ({
  onWindows,
  server,
  folder,
  home,
  drive,
}) => {
  const episodes = Object.keys(NAMES).map((title, at) => ({ title, audio: tone(300 + at * 100) }));
  const names = Object.values(NAMES);
  const addProfile = (profile: object) =>
    onWindows(
      'profile',
      'add',
      windowsPath(writeFileIn(folder, 'p.json', JSON.stringify(profile))),
    );
  const audioFiles = () => filesIn(drive).filter((name) => name.endsWith('.mp3'));
  const inodes = (files: string[]) => files.map((name) => statSync(path.join(drive, name)).ino);
  writeFileIn(drive, 'mine.txt', 'mine');

  expect(await onWindows('add', server.publish({ title: SHOW, episodes }))).toMatchObject([
    { title: SHOW, episodeCount: 3 },
  ]);
  expect(await onWindows('download', '--all')).toEqual({ downloaded: 3, errors: [] });
  const downloads = names.map((name) => path.join(home, 'downloads', SHOW_FOLDER, `${name}.mp3`));
  expect(await onWindows('episodes')).toMatchObject(
    downloads.toReversed().map((file) => ({ file: windowsPath(file) })),
  );
  for (const file of downloads)
    expect(probe(file)).toMatchObject({ channels: 2, seconds: expect.closeTo(4, 0) });

  await addProfile(PROFILE);
  const first = names.map((name) => `Podcasts/${SHOW_FOLDER}/${name}.mp3`);
  expect(await onWindows('sync', DRIVE, '--profile', PROFILE.name)).toMatchObject({
    warnings: [],
    errors: [],
  });
  expect(audioFiles()).toEqual(first.toSorted());
  expect(first.map((name) => probe(path.join(drive, name)))).toMatchObject(
    episodes.map(({ title }) => ({
      ...{ codec: 'mp3', rate: 22_050, channels: 1, seconds: expect.closeTo(2, 0) },
      ...{ title, album: SHOW },
    })),
  );
  const copied = inodes(first);

  await addProfile({ ...PROFILE, filename_template: 'Été/{index:02} {title}.{ext}' });
  const second = names.map((name, at) => `Podcasts/Été/0${at + 1} ${name.replace('_', '')}.mp3`);
  const { actions, errors } = await onWindows('sync', DRIVE);
  expect(errors).toEqual([]);
  expect(actions.filter(({ episodeId }) => episodeId)).toMatchObject(
    second.map((name, at) => ({ kind: 'rename', from: first[at], path: name })),
  );
  expect(audioFiles()).toEqual(second);
  expect(inodes(second), 'nothing was copied again').toEqual(copied);
  expect(existsSync(path.join(drive, 'Podcasts', SHOW_FOLDER))).toBe(false);
  const playlist = readFileSync(path.join(drive, 'Playlists', `${SHOW_FOLDER}.m3u8`), 'utf8');
  expect(playlist.match(/^[^#\n].*/gm)).toEqual(
    second.map((name) => `../${name}`.replaceAll('/', '\\')),
  );

  // A shell's `E:` and `e:\` are the same drive, which remembers its profile.
  const again = await onWindows('sync', 'e:');
  expect(new Set(again.actions.map(({ kind }) => kind))).toEqual(new Set(['keep']));
  expect(await onWindows('devices')).toMatchObject([{ path: DRIVE, profile: PROFILE.name }]);
  expect(readFileSync(path.join(drive, 'mine.txt'), 'utf8')).toBe('mine');
  expect(filesIn(path.join(drive, '.podferry'))).toEqual(['identity.json', 'manifest.json']);
});
