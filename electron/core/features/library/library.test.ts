import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { feedServer, openTestApp } from '#testing/core.ts';
import { staticRoute } from '#testing/feed-server.ts';
import { stockedLibrary, TECH_SHOW } from '#testing/stocked-library.ts';

async function subscribed(show = TECH_SHOW) {
  const app = openTestApp();
  const server = await feedServer();
  const url = server.publish(show);
  const { shows } = await app.call('shows.subscribe', { urls: [url] });
  const titles = async (query = {}) =>
    (await app.call('episodes.list', query)).items.map(({ title }) => title);
  return { ...app, server, url, show: shows[0], titles };
}

test('subscribing stores the episodes, newest first, and downloads nothing', async () => {
  const { call, show, titles, server, url } = await subscribed();

  expect(show).toMatchObject({
    title: 'Tech',
    url,
    episodeCount: 3,
    downloadedCount: 0,
    error: null,
  });
  expect(await titles()).toEqual(['Rust', 'Go', 'Hello']);
  expect(await call('episodes.list', { offset: 1, limit: 1 })).toMatchObject({
    total: 3,
    items: [
      {
        guid: 'show-2',
        publishedAt: '2026-05-02T12:00:00.000Z',
        durationSeconds: 1860,
        file: null,
      },
    ],
  });
  expect(server.requestsFor('/show/3.mp3')).toEqual([]);
});

test('an Atom feed is subscribed to like an RSS one', async () => {
  const { call } = openTestApp();
  const url = (await feedServer()).route(
    '/atom/feed',
    staticRoute(`<feed xmlns="http://www.w3.org/2005/Atom"><title>1984</title>
    <entry><id>007</id><title>One &amp; two</title><published>2026-05-01T10:00:00+02:00</published><link rel="enclosure" href="one.mp3"/></entry></feed>`),
  );

  expect((await call('shows.subscribe', { urls: [url] })).shows).toMatchObject([{ title: '1984' }]);
  expect((await call('episodes.list', {})).items).toMatchObject([
    {
      guid: '007',
      title: 'One & two',
      publishedAt: '2026-05-01T08:00:00.000Z',
      enclosureUrl: url.replace(/feed$/, 'one.mp3'),
    },
  ]);
});

test('each URL is subscribed once, and a dead one stops no other', async () => {
  const { call, url, server } = await subscribed();
  const other = server.publish({ ...TECH_SHOW, slug: 'other' });
  const { shows, errors } = await call('shows.subscribe', {
    urls: [` ${url}#top`, `${server.origin}/gone`, other, 'file:///etc/passwd'],
  });

  expect(shows.map((show) => show.url)).toEqual([url, other]);
  expect(errors.map(({ message }) => message)).toEqual([
    expect.stringContaining('404'),
    expect.stringContaining('Only http'),
  ]);
  expect(await call('shows.list', {})).toHaveLength(2);
  await expect(call('shows.find', { name: 'tech' })).rejects.toThrow('Several shows');
});

test('a refresh adds what is new, and keeps what has left the feed', async () => {
  const { call, server, titles } = await subscribed();
  expect(await call('shows.refresh', {})).toEqual({ newEpisodes: 0, errors: [] });
  expect(server.requestsFor('/show/feed.xml')[1].headers['if-none-match']).toMatch(/^"\w+"$/);

  server.publish({
    title: 'Tech',
    slug: 'show',
    episodes: [{ title: 'Hello' }, { title: 'Go' }, { title: 'Rust' }, { title: 'Zig' }],
  });
  expect(await call('shows.refresh', {})).toEqual({ newEpisodes: 1, errors: [] });
  server.publish({ title: 'Tech', episodes: [] });
  await call('shows.refresh', {});
  expect(await titles()).toEqual(['Zig', 'Rust', 'Go', 'Hello']);
});

test('a failed refresh is shown on the show until one succeeds', async () => {
  const { call, server } = await subscribed();
  server.route('/show/feed.xml', (_request, response) => response.writeHead(500).end());
  await call('shows.refresh', {});
  expect(await call('shows.list', {})).toMatchObject([
    { episodeCount: 3, error: expect.stringContaining('500') },
  ]);

  server.publish(TECH_SHOW);
  await call('shows.refresh', {});
  expect(await call('shows.list', {})).toMatchObject([{ error: null }]);
});

test('unsubscribing keeps the files unless told, and subscribing again brings everything back', async () => {
  const { call, episode, markPlayed, server } = await stockedLibrary();
  const { podcastId: showId, file } = episode('Go');
  await markPlayed('Go');
  await call('shows.unsubscribe', { showId });
  expect(await call('episodes.list', {})).toEqual({ items: [], total: 0 });
  expect(existsSync(file)).toBe(true);

  await call('shows.subscribe', { urls: [`${server.origin}/show/feed.xml`] });
  expect(await call('episodes.get', { episodeId: episode('Go').id })).toMatchObject({
    played: true,
    file,
  });
  expect(await call('shows.unsubscribe', { showId, deleteFiles: true })).toEqual({
    deletedFiles: 3,
  });
  expect(existsSync(file)).toBe(false);
});

test('marking an unknown episode changes none', async () => {
  const { call, titles } = await subscribed();
  const episodeIds = [...(await call('episodes.ids', {})), 'nobody'];
  await expect(call('episodes.mark', { episodeIds, played: true })).rejects.toMatchObject({
    code: 'not-found',
  });
  expect(await titles({ filter: 'unplayed' })).toHaveLength(3);
});

test.each([
  ['CAFE', ['Café culture']],
  ['espres tech', ['Café culture']],
  ['京の', ['東京の夜']],
  ['href', []],
  ['" OR * NEAR(', []],
  ["'; DROP TABLE episodes; --", []],
])('searching for %j', async (search, expected) => {
  const episodes = [
    { title: 'Café culture', notes: '<a href="x">Espresso</a>' },
    { title: '東京の夜' },
  ];
  const { titles } = await subscribed({ title: 'Tech', episodes });
  expect(await titles({ search })).toEqual(expected);
});

test('a request that breaks the contract is refused with the field named', async () => {
  const { dispatch } = openTestApp();
  expect(await dispatch('episodes.list', { limit: 'all' })).toMatchObject({
    ok: false,
    error: { code: 'invalid-input', message: expect.stringContaining('limit') },
  });
  expect(await dispatch('constructor', {})).toMatchObject({
    ok: false,
    error: { code: 'invalid-input' },
  });
});
