import { appendFileSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { parseFile } from 'music-metadata';
import { expect, test } from 'vitest';
import { mp3 } from '#testing/audio.ts';
import { tempFolder } from '#testing/core.ts';
import { subscribed } from '#testing/downloads.ts';
import { filesIn } from '#testing/folders.ts';
import { RateLimiter } from './bandwidth.ts';
import { servedBy } from './served.ts';

test('without subfolders, a template names the files, and they keep their dates', async () => {
  const { app, fetchAll, folder, fileOf } = await subscribed([{ title: 'A/B', number: 7 }]);
  for (const file_name_template of ['{nope}', '{podcast}/{title}'])
    await expect(app.call('settings.update', { file_name_template })).rejects.toThrow('template');
  await app.call('settings.update', {
    show_folders: false,
    file_names: 'template',
    file_name_template: '{date} {track:03} {title}',
    file_times_published: true,
  });
  await fetchAll();
  expect(filesIn(folder)).toEqual(['2026-05-01 007 A-B.mp3']);
  const [device, moved] = [tempFolder(), tempFolder()];
  await app.call('downloads.moveFolder', { path: moved });
  expect(filesIn(moved)).toEqual(['2026-05-01 007 A-B.mp3']);
  expect(statSync(await fileOf('A/B')).mtime).toEqual(new Date('2026-05-01T12:00:00Z'));
  await app.call('sync.apply', { device: { path: device } });
  expect(filesIn(device)).toEqual(['Podcasts/Show/2026-05-01 007 A-B.mp3']);
});

test("a file name from the server cannot lead out of the show's folder", async () => {
  const { app, fetchAll, folder, serve } = await subscribed([{ title: 'A' }, { title: 'B' }]);
  serve('B', (_request, response) =>
    response.setHeader('content-disposition', 'attachment; filename="../../b.mp3"').end(mp3('b')),
  );
  await app.call('settings.update', { file_names: 'server' });
  await fetchAll();
  expect(filesIn(folder)).toEqual(['Show/1.mp3', 'Show/b.mp3']);
});

test.each([
  [undefined, 'my file'],
  ['attachment; filename="e.mp3"; filename*=UTF-8\'\'%C3%A9t%C3%A9.mp3', 'été'],
  ['attachment; filename=Ã©tÃ©.mp3', 'été'],
  ['attachment; filename="été v1.2"', 'été v1.2'],
])('the disposition %s gives the name %s', (disposition, stem) => {
  const url = 'https://example.org/a/my%20file.mp3?x=1';
  expect(servedBy({ url, header: () => disposition }).stem).toBe(stem);
});

test.each([
  ['off', []],
  ['id3v1', ['ID3v1']],
  ['id3v2.3', ['ID3v2.3']],
  ['id3v2.4', ['ID3v2.4']],
] as const)('tags: %s, with overrides', async (tag_version, tagTypes) => {
  const { app, fetchAll, fileOf } = await subscribed([{ title: 'A' }]);
  await app.call('settings.update', {
    tag_version,
    upkeep: { tag_genre: 'Speech', tag_album: 'All' },
  });
  const [{ id: showId }] = await app.call('shows.list', {});
  await app.call('upkeep.setRules', { showId, rules: { tag_artist: 'Ann', tag_album: 'Own' } });
  await fetchAll();
  const { format, common } = await parseFile(await fileOf('A'));
  expect(format.tagTypes).toEqual(tagTypes);
  if (tag_version === 'off') expect(readFileSync(await fileOf('A'))).toEqual(mp3('show/0'));
  else expect(common).toMatchObject({ title: 'A', genre: ['Speech'], artist: 'Ann', album: 'Own' });
});

test('a newer copy replaces the file when it has come whole, but never an edited one', async () => {
  const { app, fetchAll, serve, audioOf, fileOf, folder } = await subscribed([{ title: 'A' }]);
  const offer = (day: number, body = mp3(`day ${day}`)) =>
    serve('A', (_request, response) =>
      response.setHeader('last-modified', new Date(2026, 0, day).toUTCString()).end(body),
    );
  const run = () => app.call('upkeep.run', {});
  offer(1);
  await fetchAll();
  offer(2);
  expect((await run()).actions).toEqual([]);
  await app.call('settings.update', { refetch_newer: true });
  expect((await run()).actions).toMatchObject([{ kind: 'refetch' }]);
  expect((await run()).actions).toEqual([]);
  offer(3, Buffer.from('<html>Sorry</html>'));
  expect((await run()).errors).toMatchObject([{ code: 'not-audio' }]);
  expect(await audioOf('A')).toEqual(mp3('day 2'));
  offer(4);
  expect((await run()).actions).toMatchObject([{ kind: 'refetch' }]);
  expect(filesIn(folder)).toEqual(['Show/A.mp3']);
  appendFileSync(await fileOf('A'), 'mine');
  offer(5);
  expect((await run()).actions).toEqual([]);
});

test("the user's command gets its arguments unchanged, and its failure loses nothing", async () => {
  const title = '$(echo a); "b" & %c%';
  const { app, fetchAll, id, fileOf } = await subscribed([{ title }]);
  const script = `fs.appendFileSync('calls', JSON.stringify([...process.argv.slice(1), process.env.PODFERRY_TITLE]) + '\\n')`;
  await app.call('settings.update', { file_command: [process.execPath, '-e', script, 'a b'] });
  const calls = () => readFileSync(path.join(app.home, 'calls'), 'utf8').trim().split('\n');
  await fetchAll();
  const file = await fileOf(title);
  await app.call('downloads.deleteFiles', { episodeIds: [id(title)] });
  expect(calls().map((line) => JSON.parse(line))).toEqual([
    ['a b', 'downloaded', file, title],
    ['a b', 'deleted', file, title],
  ]);
  await app.call('settings.update', { file_command: [path.join(app.home, 'absent')] });
  const failed = new Promise((resolve) => app.on('downloads.commandFailed', resolve));
  expect(await fetchAll()).toEqual({ downloaded: 1, errors: [] });
  expect(await failed).toEqual({ message: expect.stringContaining('could not be started') });
});

test('transfers share the bandwidth, and idle time is not saved up', () => {
  const limiter = new RateLimiter();
  expect([limiter.reserve(50_000, 100, 0), limiter.reserve(50_000, 100, 0)]).toEqual([500, 1000]);
  expect([limiter.reserve(10_000, 100, 60_000), limiter.reserve(10_000, null, 60_000)]).toEqual([
    100, 0,
  ]);
});
