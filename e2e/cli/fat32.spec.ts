import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { mp3 } from '#testing/audio.ts';
import {
  createFatStick,
  fatSkipReason,
  MOUNT_POINT,
  SNAPSHOT_EACH_FLUSH,
} from '#testing/fat-stick.ts';
import { filesIn, removeFolder, writeFileIn } from '#testing/folders.ts';
import { writeWav } from '#testing/wav.ts';
import { LAUNCHER, test as base } from './podferry.ts';

const PODFERRY = `'${process.execPath}' '${LAUNCHER}' --home home`;
const SYNC = `${PODFERRY} sync ${MOUNT_POINT}`;
/** Raise it to try the next sync on more of the power cuts. */
const RECOVERIES = Number(process.env.PODFERRY_POWER_CUTS ?? 6);
const TITLES = [
  'One',
  'The second has a long name',
  'Three',
  'Four',
  'Five is long too',
  'Six',
  'Seven',
];

const test = base.extend({
  async stick({ folder }, provide) {
    const reason = fatSkipReason();
    test.skip(reason !== null, reason ?? '');
    await provide(createFatStick(folder));
  },
  /** Seven episodes, downloaded. */
  async library({ podferry, server, folder }, provide) {
    const episodes = TITLES.map((title) => ({ title, audio: mp3(title, 200) }));
    await podferry.run('add', server.publish({ title: 'Tides', episodes }));
    await podferry.run('download', '--all');
    const listed = await podferry.value('episodes');
    const episode = (title) => listed.find((each) => each.title === title);
    await provide({
      audioOf: (title) => readFileSync(episode(title).file),
      mark: (flag, ...titles) =>
        podferry.run('mark', ...titles.map((title) => episode(title).id), flag),
      async useProfile(profile) {
        writeFileIn(folder, 'profile.json', JSON.stringify({ name: 'Test', ...profile }));
        expect((await podferry.run('profile', 'add', 'profile.json')).status).toBe(0);
        await podferry.run('profile', 'use', 'Test');
      },
    });
  },
});
test.describe.configure({ timeout: 1_200_000 });

/** Every file but Podferry's own records, with its content. */
function contentsOf(folder) {
  return Object.fromEntries(
    filesIn(folder).map((name) => [name, readFileSync(path.join(folder, name), 'base64')]),
  );
}

/** The stick needs no repair, and its manifest describes its files with nothing left to do. */
function expectFinished(image) {
  expect(image.damage()).toEqual([]);
  const folder = image.extract();
  expect(filesIn(path.join(folder, '.podferry'))).toContain('manifest.json');
  expect(
    filesIn(path.join(folder, '.podferry')).filter(
      (name) => !/^(identity|manifest)\.json$/.test(name),
    ),
  ).toEqual([]);
  const { files } = JSON.parse(readFileSync(path.join(folder, '.podferry/manifest.json'), 'utf8'));
  expect(files.filter(({ pending, movingTo }) => pending || movingTo)).toEqual([]);
  expect(files.map(({ path: name }) => readFileSync(path.join(folder, name)).length)).toEqual(
    files.map(({ size }) => size),
  );
  return folder;
}

test('a finished sync is whole on FAT32 when the stick is pulled at once', async ({
  stick,
  library,
}) => {
  await library.mark('--played', 'Three');
  await stick.run(`${SYNC} --profile 'Shokz OpenSwim'`);
  expectFinished(stick);

  // The week after, one goes and an older one comes, which takes a new directory order.
  await library.mark('--played', 'One');
  await library.mark('--unplayed', 'Three');
  const output = await stick.run(SYNC, 'snapshot reordered', `${SYNC} --dry-run`);
  expect(output).toContain('1 added, 1 removed; 5 unchanged.\nNothing to do; 6 unchanged.');
  const reordered = stick.snapshot('reordered');
  const folder = expectFinished(reordered);
  const names = reordered.names('Podcasts');
  expect(names.map((name) => / - (.*)\.mp3/.exec(name)[1])).toEqual(TITLES.slice(1));
  for (const [at, name] of names.entries()) {
    const audio = mp3(TITLES[at + 1], 200);
    expect(readFileSync(path.join(folder, 'Podcasts', name)).includes(audio), name).toBe(true);
  }
});

test('a change of case alone, and the playlists, last on FAT32', async ({ stick, library }) => {
  const options = { playlist_format: 'm3u8' };
  await library.useProfile({ filename_template: 'tides/ep {title}', ...options });
  await stick.run(SYNC);
  await library.useProfile({ filename_template: 'TIDES/EP {title}', ...options });
  expect(await stick.run(SYNC)).toContain('1 updated, 7 renamed');

  const { 'Playlists/Tides.m3u8': playlist, ...audio } = contentsOf(expectFinished(stick));
  expect(audio).toEqual(
    Object.fromEntries(
      TITLES.map((title) => [
        `Podcasts/TIDES/EP ${title}.mp3`,
        library.audioOf(title).toString('base64'),
      ]),
    ),
  );
  expect(atob(playlist).match(/TIDES\/EP .*(?=\.mp3)/g)).toEqual(
    TITLES.map((title) => `TIDES/EP ${title}`),
  );
});

test('a full FAT32 stick refuses what does not fit, and takes it once there is room', async ({
  stick,
  library,
}) => {
  await library.useProfile({ filename_template: '{title}' });
  await library.mark('--played', ...TITLES.slice(2));
  await stick.run(SYNC, `cat /dev/zero >${MOUNT_POINT}/ballast 2>/dev/null || sync`);
  await library.mark('--unplayed', 'Three');
  expect(await stick.run(SYNC)).toContain('Three.mp3  (does not fit');

  await library.mark('--played', ...TITLES.slice(0, 2));
  expect(await stick.run(SYNC)).toContain('1 added, 2 removed');
  const folder = expectFinished(stick);
  expect(filesIn(folder)).toEqual(['Podcasts/Three.mp3', 'ballast']);
  expect(readFileSync(path.join(folder, 'Podcasts/Three.mp3'))).toEqual(library.audioOf('Three'));
});

test('a power cut at any flush of a sync harms no other file, and the next sync finishes the work', async ({
  stick,
  library,
  folder,
}) => {
  const options = { keep_order: true, playlist_format: 'm3u8', cover: 'none' };
  const foreign = { 'Podcasts/Tides/mine.mp3': mp3('mine'), 'Music/song.mp3': mp3('song') };
  for (const [name, content] of Object.entries(foreign))
    writeFileIn(folder, `own/${name}`, content);
  for (const name of ['Podcasts', 'Music']) stick.add(path.join(folder, 'own', name));
  await library.useProfile({ filename_template: 'Tides/{title}', ...options });
  await library.mark('--played', TITLES[1], ...TITLES.slice(4));
  await stick.run(SYNC);
  const before = contentsOf(stick.extract());

  // A removal, renames, an add, a new order and a new playlist.
  await library.useProfile({ filename_template: 'Tides/{index} {title}', ...options });
  await library.mark('--played', 'One');
  await library.mark('--unplayed', TITLES[1]);
  cpSync(path.join(folder, 'home'), path.join(folder, 'home-before'), {
    recursive: true,
    preserveTimestamps: true,
  });
  await stick.run(`NODE_OPTIONS='--require ${SNAPSHOT_EACH_FLUSH}' ${SYNC}`);
  const goal = contentsOf(expectFinished(stick));
  const order = (image) => image.names('Podcasts/Tides').filter((name) => name !== 'mine.mp3');
  expect(order(stick)).toEqual([`2 ${TITLES[1]}.mp3`, '3 Three.mp3', '4 Four.mp3']);

  const cuts = stick.snapshotNames();
  expect(cuts.length).toBeGreaterThan(30);
  const wholeFiles = ['', ...Object.values(before), ...Object.values(goal)];
  for (const cut of cuts) {
    const image = stick.snapshot(cut);
    // A file that was between two entries is lost space. Any other damage could spread.
    expect(
      image.damage().filter((line) => !line.startsWith('Reclaimed')),
      cut,
    ).toEqual([]);
    const extracted = image.extract();
    const contents = contentsOf(extracted);
    removeFolder(extracted);
    for (const [name, content] of Object.entries(foreign))
      expect(contents[name], cut).toBe(content.toString('base64'));
    expect(
      Object.keys(contents).filter((name) => !wholeFiles.includes(contents[name])),
      cut,
    ).toEqual([]);
  }

  const tried = cuts.filter(
    (_cut, at) =>
      at % Math.ceil(cuts.length / RECOVERIES) === Math.floor(cuts.length / RECOVERIES / 2),
  );
  await stick.run(
    ...tried.flatMap((cut) => [
      'rm -r home && cp -a home-before home',
      `insert ${cut}`,
      SYNC,
      `snapshot after-${cut}`,
    ]),
  );
  for (const cut of tried) {
    const image = stick.snapshot(`after-${cut}`);
    expect(contentsOf(image.extract()), cut).toEqual(goal);
    expect(order(image), cut).toEqual(order(stick.snapshot(cuts.at(-1))));
    expect(image.names('.podferry').sort(), cut).toEqual(['identity.json', 'manifest.json']);
    expect(image.damage(), cut).toEqual(stick.snapshot(cut).damage());
  }
});

test('exports, a card copy and an upload are whole on FAT32 when the stick is pulled at once', async ({
  stick,
  library,
  podferry,
  folder,
}) => {
  for (const name of ['in/a.wav', 'in/b.wav']) writeWav(folder, name, { seconds: 0.3 });
  writeFileSync(path.join(folder, 'one.mp3'), library.audioOf('One'));
  await podferry.run(
    'publish',
    'create',
    'own',
    '--title',
    'Own',
    '--base-url',
    'https://example.org/',
  );
  await podferry.run('publish', 'add', 'own', 'one.mp3', '--title', 'Crabs');
  await podferry.run('sampler', 'export', 'morphagene', 'in', '--out', 'reels');
  const commands = {
    export: `sampler export radio-music in --out ${MOUNT_POINT}/packs/radio`,
    card: `sampler copy reels ${MOUNT_POINT}`,
    opml: `export ${MOUNT_POINT}/lists/2026/shows.opml`,
    opmlAgain: `export ${MOUNT_POINT}/lists/2026/shows.opml`,
    upload: `publish upload own --to ${MOUNT_POINT}/site`,
  };
  await stick.run(
    ...Object.entries(commands).flatMap(([name, command]) => [
      `${PODFERRY} ${command}`,
      `snapshot ${name}`,
      `cp -r ${MOUNT_POINT} seen-${name}`,
    ]),
  );
  for (const name of Object.keys(commands)) {
    const image = stick.snapshot(name);
    expect(image.damage(), name).toEqual([]);
    const [found, seen] = [image.extract(), path.join(folder, `seen-${name}`)];
    expect(contentsOf(found), name).toEqual(contentsOf(seen));
    expect(filesIn(found, { hidden: true }), name).toEqual(filesIn(seen, { hidden: true }));
  }
  const found = contentsOf(expectFinished(stick));
  expect(found).toMatchObject(contentsOf(path.join(folder, 'reels')));
  expect(Object.keys(found)).toEqual(
    expect.arrayContaining(['lists/2026/shows.opml', 'site/feed.xml', 'packs/radio/settings.txt']),
  );
});
