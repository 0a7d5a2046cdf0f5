import { existsSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { parseFile } from 'music-metadata';
import { expect, test, vi } from 'vitest';
import { mp3 } from '#testing/audio.ts';
import { openTestApp, type TestApp } from '#testing/core.ts';
import { PIXEL, smallDisk, subscribed } from '#testing/downloads.ts';
import { answers, inTurn, resumes, stallsAfter } from '#testing/faulty-routes.ts';
import { filesIn, writeFileIn } from '#testing/folders.ts';

const AUDIO = mp3('audio');
const HELD = 5000;
const V1 = { etag: '"1"' };
const stallsOnce = () => inTurn(stallsAfter(HELD, AUDIO, V1), resumes(AUDIO, V1));
const titled = (...titles: string[]) => titles.map((title) => ({ title, audio: AUDIO }));
const list = (app: TestApp) => expect.poll(() => app.call('downloads.list', {}));

async function underWay() {
  const library = await subscribed(titled('A', 'B'));
  const episodeIds = [library.id('A')];
  library.serve('A', stallsOnce());
  await library.app.call('downloads.start', { episodeIds });
  await list(library.app).toMatchObject([{ state: 'active', receivedBytes: HELD }]);
  return { ...library, episodeIds };
}

test('as many downloads run at once as the setting says, each with its progress', async () => {
  const { app, id, serve, asked } = await subscribed(titled('A', 'B', 'C'));
  await app.call('settings.update', { parallel_downloads: 2 });
  const progress = vi.fn();
  app.on('downloads.progress', progress);
  for (const title of 'ABC') serve(title, stallsOnce());
  await app.call('downloads.start', { episodeIds: ['A', 'B', 'C'].map(id) });
  const half = { receivedBytes: HELD, totalBytes: AUDIO.length };
  await expect.poll(() => progress.mock.lastCall?.[0]).toMatchObject([half, half]);
  expect(asked('C')).toEqual([]);
  await app.call('downloads.pause', { episodeIds: [id('A')] });
  await list(app).toMatchObject([{ title: 'B' }, { title: 'C', ...half }, { state: 'paused' }]);
});

test('a paused download goes on from where it was', async () => {
  const { app, episodeIds, asked, audioOf } = await underWay();
  await app.call('downloads.pause', { episodeIds });
  await list(app).toMatchObject([{ state: 'paused', receivedBytes: HELD }]);
  await app.call('downloads.start', { episodeIds });
  await list(app).toEqual([]);
  expect(asked('A')[1]?.range).toBe(`bytes=${HELD}-`);
  expect((await audioOf('A')).equals(AUDIO)).toBe(true);
});

test('a cancelled download leaves nothing', async () => {
  const { app, episodeIds, partials, folder } = await underWay();
  await app.call('downloads.cancel', { episodeIds });
  expect(await app.call('downloads.list', {})).toEqual([]);
  expect(filesIn(partials)).toEqual([]);
  expect(existsSync(folder)).toBe(false);
});

test('the next start of the app resumes by itself', async () => {
  const { app, asked, audioOf } = await underWay();
  await app.close();
  const next = openTestApp({ home: app.home, resident: true });
  await list(next).toEqual([]);
  expect(asked('A')[1]).toMatchObject({ range: `bytes=${HELD}-`, 'if-range': V1.etag });
  expect((await audioOf('A', next)).equals(AUDIO)).toBe(true);
});

test('a download cancelled at its last moment does not take the place of the next', async () => {
  const { app, id, fileOf } = await subscribed(titled('A', 'B'));
  const other = openTestApp({ home: app.home });
  const { workers } = app.services;
  const run = workers.run.bind(workers);
  const swapped = Promise.withResolvers<void>();
  vi.spyOn(workers, 'run').mockImplementation(async (task, input) => {
    if (task === 'fingerprint') {
      await other.call('downloads.cancel', { episodeIds: [id('A')] });
      await other.call('downloads.start', { episodeIds: [id('B')] });
      await other.call('downloads.pause', { episodeIds: [id('B')] });
      swapped.resolve();
    }
    return run(task, input);
  });
  await app.call('downloads.start', { episodeIds: [id('A')] });
  await swapped.promise;
  await app.close();
  expect(await fileOf('A', other)).toBeNull();
  expect(await other.call('downloads.list', {})).toMatchObject([{ title: 'B', state: 'paused' }]);
});

test('a failed download can be tried again, and a missing file is fetched again', async () => {
  const { serve, fetchAll, fileOf } = await subscribed(titled('A'));
  serve('A', inTurn(answers(403), answers(200, {}, AUDIO)));
  expect(await fetchAll()).toMatchObject({ downloaded: 0, errors: [{ code: 'http' }] });
  expect(await fetchAll()).toEqual({ downloaded: 1, errors: [] });
  expect(await fetchAll()).toEqual({ downloaded: 0, errors: [] });
  const file = await fileOf('A');
  rmSync(file);
  expect(await fetchAll()).toEqual({ downloaded: 1, errors: [] });
  expect(await fileOf('A')).toBe(file);
});

test('names are readable, valid and unique, and no file is overwritten', async () => {
  const titles = ['News', 'NEWS', 'Mine', '../../up: "a"?', 'CON', '...', 'é'.repeat(200)];
  const { fetchAll, folder, id } = await subscribed(titled(...titles), { title: '../A/B' });
  const mine = writeFileIn(folder, '-A-B/mine.MP3', 'my own');
  expect(await fetchAll()).toEqual({ downloaded: titles.length, errors: [] });
  const names = [
    "-..-up - 'a'.mp3",
    `Mine-${id('Mine').slice(-6)}.mp3`,
    '_.mp3',
    '_CON.mp3',
    'mine.MP3',
    `${'é'.repeat(58)}.mp3`,
  ];
  await expect.poll(() => filesIn(folder)).toHaveLength(titles.length + 1);
  expect(filesIn(path.dirname(mine))).toEqual(
    expect.arrayContaining([
      ...names,
      expect.stringMatching(/^news\.mp3$/i),
      expect.stringMatching(/^news-[0-9a-f]{6}\.mp3$/i),
    ]),
  );
  expect(readFileSync(mine, 'utf8')).toBe('my own');
});

test("an MP3 is tagged with the feed's facts", async () => {
  const { fetchAll, fileOf } = await subscribed(
    [{ title: 'Łódź 🎧', number: 7, notes: '<p>Fish &amp; <b>chips</b></p>' }, { title: 'Bare' }],
    { title: 'Café', author: 'Ōno', cover: PIXEL },
  );
  await fetchAll();
  const { common, format } = await parseFile(await fileOf('Łódź 🎧'));
  expect(format.tagTypes).toEqual(['ID3v2.3']);
  expect(common).toMatchObject({
    title: 'Łódź 🎧',
    album: 'Café',
    artist: 'Ōno',
    year: 2026,
    track: { no: 7 },
    genre: ['Podcast'],
    comment: [{ text: 'Fish & chips' }],
    picture: [{ format: 'image/png', type: 'Cover (front)' }],
  });
  expect(PIXEL.equals(common.picture![0]!.data)).toBe(true);
  const bare = (await parseFile(await fileOf('Bare'))).native['ID3v2.3']!.map((frame) => frame.id);
  expect(bare.sort()).toEqual(['APIC', 'TALB', 'TCON', 'TIT2', 'TPE1', 'TYER']);
});

test('a full disk keeps no half file, and the next try needs no network', async ({ skip }) => {
  const disk = smallDisk(8, skip);
  const { app, fetchAll, asked, audioOf } = await subscribed(titled('A'));
  await app.call('downloads.moveFolder', { path: disk.folder });
  expect((await fetchAll()).errors).toMatchObject([
    { code: 'disk', message: expect.stringContaining('full') },
  ]);
  expect(filesIn(disk.folder, { hidden: true })).toEqual(['.podferry-downloads']);
  disk.enlarge();
  expect(await fetchAll()).toEqual({ downloaded: 1, errors: [] });
  expect(asked('A')).toHaveLength(1);
  expect((await audioOf('A')).equals(AUDIO)).toBe(true);
});
