import { readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import NodeID3 from 'node-id3';
import { expect, test, vi } from 'vitest';
import { feedServer, openTestApp } from '#testing/core.ts';
import { staticRoute } from '#testing/feed-server.ts';
import { publishRichShow, TIDES_AUDIO } from '#testing/rich-show.ts';
import { COVERS } from '../../extras/demo/covers.ts';
import { paint } from '../../extras/demo/paint.ts';
import { serveContent } from '../../serve-content.ts';
import { fileOf } from '../../store/files.ts';

async function subscribed({ resident = false, login = undefined as object | undefined } = {}) {
  const server = await feedServer();
  const app = openTestApp({ resident });
  const { shows } = await app.call('shows.subscribe', { urls: [publishRichShow(server)], login });
  const { items } = await app.call('episodes.list', {});
  const idOf = (guid) => items.find((each) => each.guid === guid).id;
  const load = (route, headers = {}) => serveContent(app.services, '', route, new Headers(headers));
  const episodeId = idOf('tides');
  const stream = async (headers = {}) =>
    load((await app.call('listening.open', { episodeId })).sources.at(-1), headers);
  return { ...app, server, load, stream, showId: shows[0].id, episodeId, ropes: idOf('ropes') };
}

const bytesOf = async (response) => Buffer.from(await response.arrayBuffer());

test.each(['bytes=1000-', 'bytes=70000-70099'])(
  'streams %s with the login, whether or not the server knows ranges',
  async (range) => {
    const { server, stream } = await subscribed({ login: { username: 'a', password: 'b' } });
    // The test server understands only the open range.
    server.route('/tides.mp3', (request, response) => {
      if (!range.endsWith('-')) response.setHeader('content-length', TIDES_AUDIO.length);
      staticRoute(TIDES_AUDIO)(request, response);
    });
    const response = await stream({ range });
    const [start, end = TIDES_AUDIO.length - 1] = range.match(/\d+/g).map(Number);
    expect(response.status).toBe(206);
    expect(response.headers.get('content-range')).toBe(
      `bytes ${start}-${end}/${TIDES_AUDIO.length}`,
    );
    expect((await bytesOf(response)).equals(TIDES_AUDIO.subarray(start, end + 1))).toBe(true);
    expect(server.requestsFor('/tides.mp3')[0].headers.authorization).toBe(`Basic ${btoa('a:b')}`);
  },
);

test('closes an endless stream when the listener stops', async () => {
  const { server, stream } = await subscribed();
  const closed = new Promise((resolve) =>
    server.route('/tides.mp3', (_request, response) => response.on('close', resolve).write('live')),
  );
  const reader = (await stream({ range: 'bytes=0-' })).body.getReader();
  expect(Buffer.from((await reader.read()).value).toString()).toBe('live');
  await reader.cancel();
  await closed;
});

test('says why a stream failed, and serves no unknown stream id', async () => {
  const { server, stream, load } = await subscribed();
  server.route('/tides.mp3', staticRoute('<script></script>', 'text/html'));
  const response = await stream();
  expect([response.status, await response.text()]).toEqual([
    502,
    'The server sent a web page instead of audio.',
  ]);
  expect((await load('media/stream/abc')).status).toBe(404);
});

test('resumes, keeps a speed for the show, and plays on through the queue', async () => {
  const { call, showId, episodeId, ropes } = await subscribed();
  await call('playlists.add', { playlistId: 'queue', episodeIds: [episodeId, ropes] });
  await call('listening.configure', { showId, speed: 1.5 });
  await call('listening.savePosition', { episodeId, seconds: 42, stopped: true });
  expect((await call('listening.last', {})).playable).toMatchObject({
    episodeId,
    startSeconds: 42,
    speed: 1.5,
  });
  expect(await call('listening.finish', { episodeId })).toEqual({ nextId: ropes });
  expect(await call('episodes.get', { episodeId })).toMatchObject({
    played: true,
    positionSeconds: null,
  });
  expect(await call('listening.finish', { episodeId: ropes })).toEqual({ nextId: null });
});

test('the queue passes over skipped episodes, and does not repeat played ones', async () => {
  const { call, episodeId, ropes } = await subscribed();
  const episodeIds = [ropes, episodeId];
  const playable = (preferUnplayed) => call('listening.playable', { episodeIds, preferUnplayed });
  await call('episodes.mark', { episodeIds: [ropes], played: true });
  expect([await playable(true), await playable(false)]).toEqual([[episodeId], episodeIds]);
  await call('episodes.mark', { episodeIds, played: true });
  expect(await playable(true)).toEqual(episodeIds);

  await call('playlists.add', { playlistId: 'queue', episodeIds });
  expect(await call('listening.next', { episodeId })).toEqual({ nextId: ropes });
  expect(await call('listening.next', { episodeId, skip: [ropes] })).toEqual({ nextId: null });
  expect(await call('listening.finish', { episodeId, skip: [ropes] })).toEqual({ nextId: null });
  expect(await call('episodes.ids', { playlistId: 'queue' })).toEqual([ropes]);
});

test('a show follows the default speed unless it has its own', async () => {
  const { call, showId, episodeId } = await subscribed();
  const speed = async () => (await call('listening.open', { episodeId })).speed;
  await call('listening.configure', { showId, allowsPictures: true });
  await call('settings.update', { default_speed: 1.25 });
  expect(await speed()).toBe(1.25);
  await call('listening.configure', { showId, speed: 1 });
  await call('listening.configure', { showId, allowsPictures: false });
  expect(await speed()).toBe(1);
  await call('listening.configure', { showId, speed: null });
  expect(await speed()).toBe(1.25);
  await expect(call('settings.update', { default_speed: 0 })).rejects.toMatchObject({
    code: 'invalid-input',
  });
});

test('remote pictures load only as the setting allows', async () => {
  const { call, load, showId, episodeId } = await subscribed();
  const extras = () => call('listening.episodeExtras', { episodeId });
  expect(await extras()).toMatchObject({
    asksForPictures: true,
    notePictures: [],
    people: [{ art: null }],
  });
  await call('listening.configure', { showId, allowsPictures: true });
  const { notePictures, people } = await extras();
  expect(notePictures).toHaveLength(1);
  expect((await load(people[0].art)).headers.get('content-type')).toBe('image/png');
  await call('settings.update', { remote_images: 'never' });
  expect((await load(people[0].art)).status).toBe(404);
  expect(await extras()).toMatchObject({ asksForPictures: false, notePictures: [] });
});

test('a picture inside the file needs no consent', async () => {
  const { call, load, services, showId, episodeId } = await subscribed();
  await call('downloads.fetch', { showId, choice: 2 });
  const imageBuffer = paint(COVERS.night);
  const image = { mime: 'image/png', type: { id: 3 }, description: '', imageBuffer };
  const chapter = [
    { elementID: 'c', startTimeMs: 30_000, endTimeMs: 80_000, tags: { title: 'Pier', image } },
  ];
  writeFileSync(fileOf(services, episodeId), NodeID3.write({ chapter }, TIDES_AUDIO));
  const { chapters } = await call('listening.chapters', { episodeId });
  expect((await bytesOf(await load(chapters[1].art))).equals(imageBuffer)).toBe(true);
});

test('Podcasting 2.0 tags are shown, and an episode inherits those of its show', async () => {
  const { call, showId, episodeId } = await subscribed();
  const episode = await call('listening.episodeExtras', { episodeId });
  expect(episode).toMatchObject({
    numbering: 'Season 2: North · Ch. 3',
    people: [{ name: 'Mira', role: 'host, editor' }],
  });
  expect(episode.links.map(({ label, url }) => [label, url])).toEqual([
    ['Buy us a rope', 'https://example.org/give'],
    ['Comments on social.example.org', 'https://social.example.org/1'],
    ['About North pier', 'https://www.openstreetmap.org/?mlat=53.82&mlon=-3.06'],
    ['Licence: cc-by-4.0', 'https://example.org/licence'],
  ]);
  const live = [
    {
      playable: { title: 'Regatta' },
      links: [{ label: 'Chat: #harbour on irc.example.org (irc)' }],
    },
  ];
  expect(await call('listening.live', {})).toMatchObject(live);
  expect(await call('listening.showExtras', { showId })).toMatchObject({
    live,
    trailers: [{ title: 'Coming up' }],
    podroll: [{ title: 'A friend', showId: null }],
    publisher: { title: 'Quay Media' },
  });
});

test('a download brings its chapters, and its transcript, which any typed text can search', async () => {
  const { call, showId, server, episodeId, home } = await subscribed({ resident: true });
  const times = async (search) =>
    (await call('transcripts.search', { search })).hits.map((hit) => hit.startSeconds);
  await call('downloads.fetch', { showId, choice: 2 });
  await vi.waitFor(async () => expect(await times('CAFE')).toEqual([40]), 10_000);
  expect(await times('港')).toEqual([90]);
  for (const typed of ['"', 'tide NEAR(', '*', '', 'x:y']) expect(await times(typed)).toEqual([]);
  const folder = path.join(home, 'cache', 'chapters');
  await vi.waitFor(() => expect(readdirSync(folder).join()).toMatch(/\.json$/), 10_000);
  server.close();
  expect((await call('listening.chapters', { episodeId })).chapters.length).toBeGreaterThan(1);
});

test('a transcript falls back to another format, changes language, and is readable offline', async () => {
  const { call, server, episodeId } = await subscribed();
  const read = async (more = {}) =>
    (await call('transcripts.get', { episodeId, ...more })).lines[0].text;
  server.route('/en.vtt', staticRoute(''));
  expect(await read()).toBe('Spare words.');
  expect(await read({ language: 'de' })).toBe('Es ist Ebbe.');
  expect((await call('transcripts.search', { search: 'spare' })).hits).toEqual([]);
  server.close();
  await expect(read({ again: true })).rejects.toMatchObject({ code: 'network' });
  expect(await read()).toBe('Es ist Ebbe.');
});
