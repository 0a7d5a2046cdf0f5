import { appendFileSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { parseFile } from 'music-metadata';
import NodeID3 from 'node-id3';
import { describe, expect, test } from 'vitest';
import { mp3 } from '#testing/audio.ts';
import { openTestApp } from '#testing/core.ts';
import { filesIn, writeFileIn } from '#testing/folders.ts';
import { diffOf, stockedLibrary, TECH_SHOW } from '#testing/stocked-library.ts';
import { plugGaps } from '../../sync/fillers.ts';

describe('playlists', () => {
  test('name the renamed files with their real lengths, for each show and the queue', async () => {
    const show = {
      title: 'Tech',
      episodes: [
        { title: 'Héllo', number: 1, audio: mp3('a', 383) },
        { title: 'Go', number: 2 },
      ],
    };
    const { useTemplate, sync, onDevice, services, episode, markPlayed, device } =
      await stockedLibrary({ show });
    services.db.run("INSERT INTO playlist_episodes VALUES ('queue', ?, 1)", episode('Go').id);
    await useTemplate('{podcast}/{track}', {
      playlist_format: 'm3u',
      playlist_slash: '\\',
      playlist_line_end: 'crlf',
      playlist_encoding: 'windows-1252',
    });
    await sync();
    expect(readFileSync(onDevice('Playlists/Tech.m3u'), 'latin1')).toBe(
      '#EXTM3U\r\n#EXTINF:10,Tech - Héllo\r\n..\\Podcasts\\Tech\\1.mp3\r\n#EXTINF:1,Tech - Go\r\n..\\Podcasts\\Tech\\2.mp3\r\n',
    );
    expect(diffOf(await sync())).toEqual([]);

    await useTemplate('{title}', { playlist_format: 'm3u8' });
    await markPlayed('Go');
    await sync();
    expect(filesIn(device)).toEqual(['Playlists/Tech.m3u8', 'Podcasts/Héllo.mp3']);
    expect(readFileSync(onDevice('Playlists/Tech.m3u8'), 'utf8')).toBe(
      '#EXTM3U\n#EXTINF:10,Tech - Héllo\n../Podcasts/Héllo.mp3\n',
    );
  });

  test("leave out what was unticked, and never replace the user's own", async () => {
    const { useTemplate, sync, onDevice, episode, device } = await stockedLibrary();
    writeFileIn(device, 'Playlists/tech.m3u', 'mine');
    await useTemplate('{title}', { playlist_format: 'm3u' });
    const { actions } = await sync({ unticked: [episode('Go').id] });
    const ours = actions.find(({ path }) => path.startsWith('Playlists/Tech-'));
    expect(readFileSync(onDevice(ours.path), 'utf8').match(/\w+\.mp3/g)).toEqual([
      'Hello.mp3',
      'Rust.mp3',
    ]);
    expect(readFileSync(onDevice('Playlists/tech.m3u'), 'utf8')).toBe('mine');
  });
});

test('a full folder overflows into the next, and a removal moves nothing', async () => {
  const { useTemplate, sync, device, markPlayed } = await stockedLibrary();
  await useTemplate('{podcast}/{title}', { max_files_per_folder: 2 });
  await sync();
  expect(filesIn(device)).toEqual([
    'Podcasts/Tech 2/Rust.mp3',
    'Podcasts/Tech/Go.mp3',
    'Podcasts/Tech/Hello.mp3',
  ]);
  await markPlayed('Hello');
  expect(diffOf(await sync())).toEqual(['remove Podcasts/Tech/Hello.mp3']);
});

test("the user's music is never removable, even in the profile's root folder", async () => {
  const { useTemplate, sync, device } = await stockedLibrary();
  writeFileIn(device, 'MUSIC/song.mp3', 'mine');
  await useTemplate('{title}', { root_folder: 'MUSIC' });
  expect(diffOf(await sync({ removeForeign: true }))).toContain('foreign MUSIC/song.mp3');
});

describe('processing', () => {
  const tagsOf = async (file) => (await parseFile(file)).common;

  test('tracks are numbered by play order, and keep their numbers when an earlier one goes', async () => {
    const { useTemplate, sync, onDevice, markPlayed, audioOf } = await stockedLibrary();
    const before = audioOf('Hello');
    await useTemplate('{title}', {
      number_tracks: true,
      play_order: 'newest',
      title_template: '{podcast}: {title}',
    });
    await sync();
    expect(await tagsOf(onDevice('Podcasts/Hello.mp3'))).toMatchObject({
      title: 'Tech: Hello',
      track: { no: 3 },
    });
    expect(audioOf('Hello')).toEqual(before);
    await markPlayed('Rust');
    expect(diffOf(await sync())).toEqual(['remove Podcasts/Rust.mp3']);
    await useTemplate('{title}');
    expect((await sync()).actions.map(({ reason }) => reason)).toEqual([
      'processing changed',
      'processing changed',
    ]);
    expect(readFileSync(onDevice('Podcasts/Hello.mp3'))).toEqual(before);
  });

  test('split parts are renamed without being made again, and stay while their source is missing', async () => {
    const show = { title: 'Tech', episodes: [{ title: 'Long', audio: mp3('long', 6000) }] };
    const { useTemplate, sync, plan, device, episode, home } = await stockedLibrary({ show });
    const options = { split: 'minutes', split_minutes: 1, playlist_format: 'm3u8' };
    await useTemplate('{title}', options);
    await plan();
    expect(filesIn(home).filter((name) => name.startsWith('cache'))).toEqual([]);
    expect((await sync()).errors).toEqual([]);
    expect(filesIn(device)).toEqual([
      'Playlists/Tech.m3u8',
      'Podcasts/Long_01.mp3',
      'Podcasts/Long_02.mp3',
      'Podcasts/Long_03.mp3',
    ]);
    expect(diffOf(await sync())).toEqual([]);
    writeFileSync(episode('Long').file, '');
    await useTemplate('x{title}', options);
    expect((await sync()).actions.map(({ kind }) => kind)).toEqual([
      'update',
      'rename',
      'rename',
      'rename',
    ]);
  });

  test('a file that cannot be processed fails alone', async () => {
    const { useTemplate, sync, device, episode } = await stockedLibrary();
    writeFileSync(episode('Go').file, 'no audio at all');
    await useTemplate('{title}', { speed: 2, playlist_format: 'm3u' });
    const { actions } = await sync();
    expect(actions.filter(({ kind }) => kind === 'skip')).toMatchObject([
      { path: 'Podcasts/Go.mp3' },
    ]);
    expect(readFileSync(`${device}/Playlists/Tech.m3u`, 'utf8').match(/\w+\.mp3/g)).toEqual([
      'Hello.mp3',
      'Rust.mp3',
    ]);
  });

  test('an open app prepares for a known device ahead of the sync', async () => {
    const app = openTestApp({ resident: true });
    const { useTemplate, useRules, home, device } = await stockedLibrary({ app });
    await useRules({});
    await useTemplate('{title}', { speed: 2 });
    const cached = () => filesIn(home).filter((name) => /^cache.*\.mp3$/.test(name));
    await expect.poll(cached, { timeout: 30_000 }).toHaveLength(3);
    expect(filesIn(device, { hidden: true })).toEqual([]);
  }, 40_000);
});

test("another app's files are recognised by their audio, and renamed in place once the user agrees", async () => {
  const { plan, sync, device, onDevice, useTemplate } = await stockedLibrary();
  const theirs = Buffer.concat([
    NodeID3.create({ title: 'Other tags' }),
    mp3('show/1'),
    Buffer.from('TAG'.padEnd(128)),
  ]);
  const nearly = mp3('show/2');
  nearly[100] ^= 1;
  const { ino } = statSync(writeFileIn(device, 'Tech/002-Go.mp3', theirs));
  writeFileIn(device, 'Podcasts/Rust.mp3', nearly);
  await useTemplate('{podcast}/{title}');
  expect((await plan()).adoptable).toBe(2);
  expect(diffOf(await plan())).toContain('add Podcasts/Tech/Go.mp3');

  expect(diffOf(await sync({ adopt: true }))).toEqual([
    'foreign Podcasts/Rust.mp3',
    'rename Tech/002-Go.mp3 -> Podcasts/Tech/Go.mp3',
    'add Podcasts/Tech/Hello.mp3',
    'add Podcasts/Tech/Rust.mp3',
  ]);
  expect([statSync(onDevice('Podcasts/Tech/Go.mp3')).ino, diffOf(await sync())]).toEqual([
    ino,
    ['foreign Podcasts/Rust.mp3'],
  ]);
});

test("macOS's twins of our files are cleared, and no others", async () => {
  const { sync, device, markPlayed } = await stockedLibrary();
  await sync();
  for (const name of ['._Tech', 'Tech/._Go.mp3', 'Tech/._Rust.mp3', 'Tech/._mine.mp3'])
    writeFileIn(device, `Podcasts/${name}`, 'x');
  await markPlayed('Go');
  await sync();
  expect(filesIn(device)).toEqual(
    ['._mine', 'Hello', 'Rust'].map((name) => `Podcasts/Tech/${name}.mp3`),
  );
});

test('a device keeps a history of its syncs, failed ones too', async () => {
  const { sync, call, useRules, onDevice, markPlayed } = await stockedLibrary();
  const deviceId = await useRules({ verify: true });
  await sync();
  await markPlayed('Go');
  await sync();
  writeFileSync(onDevice('.podferry/manifest.json'), '{"version":9}');
  await expect(sync()).rejects.toThrow('newer');
  const history = await call('sync.history', { deviceId });
  expect(history.map((record) => [record.actions.length, record.errors.length])).toEqual([
    [0, 1],
    [1, 0],
    [3, 0],
  ]);
});

test('with ordering on, the times follow the play order, and a file that has grown is still ours', async () => {
  const { sync, plan, useTemplate, onDevice } = await stockedLibrary();
  await useTemplate('{title}');
  await sync();
  appendFileSync(onDevice('Podcasts/Go.mp3'), 'added by the player');
  await useTemplate('{title}', { keep_order: true, play_order: 'newest' });
  expect((await plan()).notes).toEqual([expect.stringContaining('1 folder in play order')]);
  await sync();
  const times = TECH_SHOW.episodes.map(
    ({ title }) => statSync(onDevice(`Podcasts/${title}.mp3`)).mtimeMs,
  );
  expect([times[0] - times[1], times[1] - times[2]]).toEqual([2000, 2000]);
  expect(await plan()).toMatchObject({
    notes: [],
    actions: [{ kind: 'keep' }, { kind: 'keep' }, { kind: 'keep' }],
  });
});

test("gaps between foreign files are plugged, so that FAT's first fit keeps the order", async () => {
  const slots = ['a', null, null, 'b', null, null, null, null, null, 'c'];
  const put = (name) => {
    const needed = 1 + Math.ceil(name.length / 13);
    let at = 0;
    while (slots.slice(at, at + needed).some(Boolean)) at += 1;
    slots.splice(at, needed, ...Array(needed).fill(name));
  };
  const listing = () => [...new Set(slots.filter(Boolean))];
  const storage = {
    stat: async () => ({}),
    listInOrder: async () => listing(),
    create: async (name) => put(name),
  };
  const names = [
    '1 a rather long name for an episode.mp3',
    '2 short.mp3',
    '3 of middling length.mp3',
  ];
  await plugGaps(storage, { slots: 'listed' }, '', names, []);
  names.forEach(put);
  expect(listing().filter((name) => name.endsWith('.mp3'))).toEqual(names);
});
