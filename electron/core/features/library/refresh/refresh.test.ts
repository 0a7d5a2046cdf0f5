import { readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { mp3 } from '#testing/audio.ts';
import { feedServer, openTestApp } from '#testing/core.ts';
import { staticRoute } from '#testing/feed-server.ts';
import { item, rss } from '#testing/feeds.ts';

const answer =
  (status, headers = {}) =>
  (_request, response) =>
    void response.writeHead(status, headers).end();
const feedOf = (titles, inside = '') =>
  staticRoute(
    rss(
      `<title>Tides</title>${inside}${titles.map((title) => item(title, `<guid>${title}</guid>`)).join('')}`,
    ),
  );
const movedTo = (url) => `<itunes:new-feed-url>${url}</itunes:new-feed-url>`;

async function subscribed(route = feedOf(['One']), options = {}) {
  const server = await feedServer();
  const app = openTestApp(options);
  const url = server.route('/feed', route);
  await app.call('shows.subscribe', { urls: [url] });
  const show = async () => (await app.call('shows.list', {}))[0];
  const titles = async () => (await app.call('episodes.list', {})).items.map(({ title }) => title);
  return {
    ...app,
    server,
    url,
    show,
    titles,
    showId: (await show()).id,
    refresh: () => app.call('shows.refresh', {}),
  };
}

describe('moves', () => {
  test.each([
    [301, '/new'],
    [308, '/new'],
    [302, '/feed'],
    [307, '/feed'],
  ])('after a %i the URL is %s', async (status, expected) => {
    const { server, refresh, show } = await subscribed();
    server.route(
      '/feed',
      answer(status, { location: server.route('/new', feedOf(['Two', 'One'])) }),
    );
    expect(await refresh()).toEqual({ newEpisodes: 1, errors: [] });
    expect((await show()).url).toBe(server.origin + expected);
  });

  test('a 301 to something that is no feed moves nothing', async () => {
    const { server, refresh, show, url, titles } = await subscribed();
    server.route(
      '/feed',
      answer(301, { location: server.route('/parked', staticRoute('<html>For sale</html>')) }),
    );
    expect((await refresh()).errors).toMatchObject([{ code: 'not-a-feed' }]);
    expect([(await show()).url, await titles()]).toEqual([url, ['One']]);
  });

  test('itunes:new-feed-url counts once it serves a feed, and the old URL stays known', async () => {
    const { server, refresh, show, url, call, showId } = await subscribed();
    server.route('/feed', feedOf(['One'], movedTo(`${server.origin}/new`)));
    expect([(await refresh()).errors, (await show()).url]).toEqual([[], url]);
    const newUrl = server.route('/new', feedOf(['Two', 'One'], movedTo(`${server.origin}/new`)));
    expect([(await refresh()).newEpisodes, (await show()).url]).toEqual([1, newUrl]);
    await call('shows.subscribe', { urls: [url] });
    expect(await call('shows.list', {})).toMatchObject([{ id: showId }]);
  });

  test.each([
    ['names the old one', (url) => feedOf(['One'], movedTo(url))],
    ['redirects to the old one', (url) => answer(301, { location: url })],
  ])('a new URL that %s moves nothing', async (_name, route) => {
    const { server, refresh, show, url } = await subscribed();
    server.route('/feed', feedOf(['Two', 'One'], movedTo(server.route('/new', route(url)))));
    expect([await refresh(), (await show()).url]).toEqual([{ newEpisodes: 1, errors: [] }, url]);
  });
});

test('410 ends a show, which keeps its episodes and is refreshed again only when named', async () => {
  const { server, refresh, show, call, showId } = await subscribed();
  server.route('/feed', answer(410));
  await refresh();
  expect(await show()).toMatchObject({
    ended: true,
    episodeCount: 1,
    nextRefreshAt: null,
    error: expect.stringContaining('ended'),
  });
  server.route('/feed', feedOf(['Two', 'One']));
  expect((await refresh()).newEpisodes).toBe(0);
  await call('shows.refresh', { showId });
  expect(await show()).toMatchObject({ ended: false, episodeCount: 2, error: null });
});

test('Retry-After holds after a restart too', async () => {
  const { server, refresh, show, home, close } = await subscribed();
  server.route('/feed', answer(429, { 'retry-after': '7200' }));
  await refresh();
  expect(Date.parse((await show()).nextRefreshAt) - Date.now()).toBeGreaterThan(7_000_000);
  await close();
  const { errors } = await openTestApp({ home }).call('shows.refresh', {});
  expect([errors[0].message, server.requestsFor('/feed').length]).toEqual([
    expect.stringContaining('another 2 h'),
    2,
  ]);
});

test('an open app refreshes the shows that are due, and not those that are paused', async () => {
  const { server, call, services, titles } = await subscribed(undefined, { resident: true });
  const { shows } = await call('shows.subscribe', {
    urls: ['/paused', '/early'].map((name) => server.route(name, feedOf([]))),
  });
  await call('shows.configure', { showId: shows[0].id, paused: true });
  services.db.run("UPDATE shows SET next_refresh_at = '2000' WHERE id != ?", shows[1].id);
  server.route('/feed', feedOf(['Two', 'One']));
  await vi.waitFor(async () => expect(await titles()).toEqual(['Two', 'One']), 20_000);
  expect(['/paused', '/early'].map((name) => server.requestsFor(name).length)).toEqual([1, 1]);
}, 30_000);

test('marks and files follow an episode to a new host, and one that leaves the feed stays', async () => {
  const server = await feedServer();
  const { call } = openTestApp();
  const url = server.publish({
    title: 'Tides',
    episodes: [{ title: 'Crabs' }, { title: 'Moon' }, { title: 'Pier' }],
  });
  await call('shows.subscribe', { urls: [url] });
  await call('downloads.fetch', { choice: 'all' });
  const before = (await call('episodes.list', {})).items;
  await call('episodes.mark', { episodeIds: [before[1].id], played: true });
  const episodes = ['Moon', 'Pier', 'Kelp'].map((title, at) => ({
    title,
    date: `2026-05-0${at + 2}T12:00Z`,
  }));
  server.route(
    '/show/feed.xml',
    answer(301, { location: server.publish({ title: 'Tides', slug: 'moved', episodes }) }),
  );
  expect((await call('shows.refresh', {})).newEpisodes).toBe(1);
  expect((await call('episodes.list', {})).items).toMatchObject([
    { title: 'Kelp', file: null },
    ...before.map(({ id, file }, at) => ({ id, file, played: at === 1 })),
  ]);
});

test('two refreshes at once add each of many episodes once', async () => {
  const { server, refresh, show } = await subscribed();
  server.route('/feed', feedOf(['One', ...Array.from({ length: 900 }, (_, at) => `n${at}`)]));
  const reports = await Promise.all([refresh(), refresh()]);
  expect([reports[0].newEpisodes + reports[1].newEpisodes, (await show()).episodeCount]).toEqual([
    900, 901,
  ]);
});

test('older pages load on request, end at a loop, and are not new', async () => {
  const next = (page) => `<atom:link rel="next" href="${page}"/>`;
  const { server, call, showId, show, titles, refresh } = await subscribed(
    feedOf(['Four', 'Three'], next('2')),
  );
  server.route('/2', feedOf(['Three', 'Two'], next('3')));
  await expect(call('shows.loadOlder', { showId })).rejects.toThrow('404');
  expect(await show()).toMatchObject({ episodeCount: 3, hasOlderPages: true });
  server.route('/3', feedOf(['One'], next('feed')));
  expect(await call('shows.loadOlder', { showId })).toEqual({ newEpisodes: 1 });
  server.route('/feed', feedOf(['Five', 'Four'], next('2')));
  await refresh();
  expect([(await titles()).sort(), (await show()).hasOlderPages]).toEqual([
    ['Five', 'Four', 'One', 'Three', 'Two'],
    false,
  ]);
});

test.each([
  [
    'a password in its URL',
    'authorization',
    `Basic ${btoa('me:s3cret@')}`,
    (url) => ({ urls: [url.replace('//', '//me:s3cret%40@')] }),
  ],
  [
    'a header',
    'x-key',
    's3cret',
    (url) => ({ urls: [url], login: { headers: { 'X-Key': 's3cret' } } }),
  ],
])(
  'a private feed with %s opens its own origin, and no other',
  async (_name, header, value, request) => {
    const [server, other] = [await feedServer(), await feedServer()];
    const guarded = (route) => (incoming, response) =>
      (incoming.headers[header] === value ? route : answer(401))(incoming, response);
    const audio = [
      server.route('/1.mp3', guarded(staticRoute(mp3('1')))),
      other.route('/2.mp3', staticRoute(mp3('2'))),
    ];
    const url = server.route(
      '/feed',
      guarded(
        staticRoute(rss(audio.map((each) => `<item><enclosure url="${each}"/></item>`).join(''))),
      ),
    );
    const { call, home } = openTestApp();
    expect((await call('shows.subscribe', { urls: [url] })).errors[0].message).toContain(
      'user name and password',
    );
    expect((await call('shows.subscribe', request(url))).shows).toMatchObject([
      { url, hasLogin: true },
    ]);
    expect((await call('shows.refresh', {})).errors).toEqual([]);
    expect(await call('downloads.fetch', { choice: 'all' })).toEqual({ downloaded: 2, errors: [] });
    expect(other.requestsFor('/2.mp3')[0].headers[header]).toBeUndefined();

    const files = readdirSync(home)
      .map((name) => path.join(home, name))
      .filter((file) => statSync(file).isFile());
    const withSecret = files.filter((file) =>
      [value, 's3cret'].some((secret) => readFileSync(file).includes(secret)),
    );
    expect(withSecret).toEqual([path.join(home, 'secrets.json')]);
    if (process.platform !== 'win32') expect(statSync(withSecret[0]).mode & 0o777).toBe(0o600);
  },
);
