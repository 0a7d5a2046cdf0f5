import { symlinkSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { tempFolder } from '#testing/core.ts';
import { fileLinksSkipReason, writeFileIn } from '#testing/folders.ts';
import { contentsOf, stockedLibrary } from '#testing/stocked-library.ts';
import { FolderStorage } from '../../../storage/folder/folder-storage.ts';
import { gatherFeedback } from './gather.ts';

const LOG = '.rockbox/playback.log';
const GO = 'Podcasts/Tech/Gö; a talk.mp3';
const heard = (file: string, seconds: number, time = 1, length = 1000) =>
  `${time}:${seconds * 1000}:${length * 1000}:/${file}\n`;
const scrobbled = (title: string, rating = 'L', time = 1) =>
  `#AUDIOSCROBBLER/1.1\nSomeone\tTech\t${title}\t2\t1000\t${rating}\t${time}\t\n`;

/** "Go" is on the player whole, and "Rust" in three parts at double speed. */
async function player() {
  const { services, device, episode, call } = await stockedLibrary();
  const entries = [
    { path: GO, episodeId: episode('Go').id, seconds: 1000 },
    ...[3, 1, 2].map((number) => ({
      path: `Podcasts/Tech/Rust ${number}.mp3`,
      episodeId: episode('Rust').id,
      seconds: 1000,
      part: { number, count: 3 },
      speed: 2,
    })),
    { path: 'Playlists/Tech.m3u8', episodeId: null },
  ];
  const storage = await FolderStorage.open(services.workers, device);
  const gather = () => gatherFeedback(services, { deviceId: 'player', storage, entries });
  const titleOf = (id: string) => (id === episode('Go').id ? 'Go' : 'Rust');
  return {
    device,
    gather,
    services,
    write: (name: string, content: string | Buffer) => writeFileIn(device, name, content),
    news: async () =>
      (await gather()).findings.map(
        ({ episodeId, played, positionSeconds }) =>
          `${titleOf(episodeId)} ${played ? 'played' : positionSeconds}`,
      ),
    isPlayed: async () => (await call('episodes.get', { episodeId: episode('Go').id })).played,
    markUnplayed: () => call('episodes.mark', { episodeIds: [episode('Go').id], played: false }),
  };
}

test('a listen counts once, only on commit, and the logs stay as they are', async () => {
  const { write, gather, news, isPlayed, markUnplayed, device } = await player();
  write(LOG, `# Started\n${heard(GO, 990, 77)}${heard('Music/Song.mp3', 1000)}`);
  const before = contentsOf(device, { hidden: true });
  const { commit } = await gather();
  expect(await isPlayed()).toBe(false);
  commit();
  expect(await isPlayed()).toBe(true);
  expect(contentsOf(device, { hidden: true })).toEqual(before);

  await markUnplayed();
  expect(await news()).toEqual([]);
  write('.rockbox/playback_0001.log', heard(GO, 990, 77));
  write('.scrobbler.log', scrobbled('Go', 'L', 77));
  expect(await news()).toEqual([]);
  write(LOG, heard(GO, 1000, 78));
  expect(await news()).toEqual(['Go played']);
});

test('the last listen gives the position, unless it only skipped past', async () => {
  const { write, news, gather, services } = await player();
  write('.rockbox/playback_0001.log', heard(GO, 700));
  write(LOG, heard(GO, 300, 2) + heard(GO, 2, 3));
  expect(await news()).toEqual(['Go 300']);
  (await gather()).commit();
  expect(services.db.column('SELECT max(position_seconds) FROM episodes')).toEqual([300]);
  // The library's position is newer than the last sync, so only a further one replaces it.
  write(LOG, heard(GO, 200, 4));
  expect(await news()).toEqual([]);
});

test("a split episode is played with its last part, and positions are in the original's time", async () => {
  const { write, news } = await player();
  write(LOG, heard('Podcasts/Tech/Rust 1.mp3', 1000));
  expect(await news()).toEqual(['Rust 2000']);
  write(LOG, heard('Podcasts/Tech/Rust 3.mp3', 100));
  expect(await news()).toEqual(['Rust 4200']);
  write(LOG, heard('Podcasts/Tech/Rust 3.mp3', 1000));
  expect(await news()).toEqual(['Rust played']);
});

test('a log reads alike in any encoding, line end, case and mount point', async () => {
  const { write, news } = await player();
  const text = `# Started\n${heard(GO, 300)}not a listen\n5:1`;
  for (const variant of [
    `\uFEFF${heard(GO, 300)}`,
    text.replaceAll('\n', '\r\n'),
    text.replaceAll('\n', '\r'),
    text.normalize('NFD'),
    text.toUpperCase(),
    Buffer.from(text, 'latin1'),
    Buffer.from(`\uFEFF${text}`, 'utf16le'),
    ...['sdcard', '<microSD1>', 'storage/sdcard0'].map((mount) => heard(`${mount}/${GO}`, 300)),
  ]) {
    write('.ROCKBOX/Playback.LOG', variant);
    expect(await news(), String(variant)).toEqual(['Go 300']);
  }
});

test('bookmarks beside a folder or a playlist give positions, the newest first', async () => {
  const { write, news } = await player();
  const mark = (ms: number) => `>3;0;4096;0;${ms};0;0;10000;10000;/Podcasts/Tech/;Gö; a talk.mp3\n`;
  write('Podcasts/Tech.bmark', mark(120_000) + mark(500_000));
  write(
    'Playlists/Tech.m3u8.bmark',
    '>0;1;4096;0;50000;0;0;/Playlists/Tech.m3u8;/Podcasts/Tech/Rust 2.mp3\n',
  );
  expect((await news()).sort()).toEqual(['Go 120', 'Rust 2100']);
});

test('a scrobble is half heard, and is matched by show and title', async () => {
  const { write, news } = await player();
  for (const [text, expected] of [
    [scrobbled('Go'), ['Go 500']],
    [scrobbled('002 go'), ['Go 500']],
    [scrobbled('Rust (3/3)'), ['Rust 5000']],
    [scrobbled('Go', 'S'), []],
    [scrobbled('Gorillas'), []],
    [scrobbled('Go').replace('Tech', 'An album'), []],
  ] as const) {
    write('.scrobbler.log', text);
    expect(await news(), text).toEqual(expected);
  }
});

test('links and oversized logs are passed over', async ({ skip }) => {
  const reason = fileLinksSkipReason();
  skip(reason !== null, reason);
  const { write, news, device } = await player();
  const outside = tempFolder();
  writeFileIn(outside, 'playback.log', heard(GO, 1000));
  symlinkSync(outside, path.join(device, '.rockbox'), 'junction');
  symlinkSync(writeFileIn(outside, 'log', scrobbled('Go')), path.join(device, '.scrobbler.log'));
  write('.scrobbler-timeless.log', scrobbled('Go').padEnd(5_000_000));
  expect(await news()).toEqual([]);
});

test.each([' ', '!', '@'])(
  'a listen that the scrobbler plugin moved behind "%s" counts once',
  async (mark) => {
    const { write, gather, news, markUnplayed } = await player();
    const exported = (line: string) =>
      write('.rockbox/playback_old.log', `#Parsed log\n${mark}${line}`);
    exported(heard(GO, 300));
    expect(await news()).toEqual(['Go 300']);
    write(LOG, heard(GO, 200, 2));
    expect(await news()).toEqual(['Go 200']);

    write(LOG, heard(GO, 1000, 3));
    (await gather()).commit();
    await markUnplayed();
    write(LOG, '');
    exported(heard(GO, 1000, 3));
    expect(await news()).toEqual([]);
  },
);
