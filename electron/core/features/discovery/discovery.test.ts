import { expect, test, vi } from 'vitest';
import { feedServer, openTestApp } from '#testing/core.ts';
import { feedLink, serveDirectory, servePage, servePrivately } from '#testing/directories.ts';
import { staticRoute } from '#testing/feed-server.ts';
import { squarePng } from '../../extras/demo/png.ts';
import { serveContent } from '../../serve-content.ts';

const APPLE_LINK = 'https://podcasts.apple.com/gb/podcast/tides/id';

async function setUp() {
  const server = await feedServer();
  const app = openTestApp();
  const cover = squarePng(new Uint8ClampedArray(12), 2);
  const episodes = ['1', '2', '3', '4', '5', '6'].map((title) => ({ title }));
  const tides = server.publish({ title: 'Tides', slug: 'tides', cover, episodes });
  const moons = server.publish({ title: 'Tides and moons', slug: 'moons', episodes });
  const blog = server.publish({ title: 'Blog', slug: 'blog', episodes: [] });
  await app.call('settings.update', {
    apple_podcasts_url: serveDirectory(server, 'apple', [
      {
        collectionId: 1,
        collectionName: 'Tides',
        feedUrl: tides,
        artworkUrl100: `${server.origin}/tides/cover`,
      },
      { collectionId: 2, collectionName: 'Tides and moons' },
      { collectionId: 3, collectionName: 'Tides plus', trackCount: 'many' },
    ]),
    podcast_index_url: serveDirectory(server, 'index', [
      { collectionId: 2, collectionName: 'Tides and Moons', feedUrl: moons },
      { collectionName: 'Tides (old name)', feedUrl: `${tides.replace('http', 'https')}/` },
      { collectionName: 'R&B #1 é', feedUrl: blog },
    ]),
  });
  return {
    server,
    app,
    tides,
    moons,
    blog,
    find: (text: string, login?: object) => app.call('discovery.find', { text, login }),
    search: (words: string) => app.call('discovery.search', { words }),
    add: (url: string, login?: object) => app.call('discovery.subscribe', { urls: [url], login }),
  };
}

test('a search merges the directories, and marks subscriptions', async () => {
  const { search, add, tides, moons } = await setUp();
  const [show] = (await add(tides)).shows;
  expect(await search('tides')).toMatchObject({
    notices: [],
    shows: [
      {
        title: 'Tides',
        url: tides,
        showId: show?.id,
        directories: ['Apple Podcasts', 'Podcast Index'],
      },
      { url: moons, showId: null, directories: ['Podcast Index', 'Apple Podcasts'] },
      { title: 'Tides plus', url: null, episodeCount: null },
    ],
  });
  expect((await search('r&b #1 é')).shows).toMatchObject([{ title: 'R&B #1 é' }]);
});

test('one failing directory gives a notice, and all failing gives an error', async () => {
  const { search, server, app } = await setUp();
  server.route('/apple/search', (_request, response) => response.writeHead(403).end());
  expect(await search('tides')).toMatchObject({
    shows: { length: 2 },
    notices: [expect.stringMatching(/^Apple Podcasts .*403.*in a minute/)],
  });
  server.route('/index/search', staticRoute('<html>'));
  await expect(search('tides')).rejects.toThrow(/403.*\n.*not a list of shows/);
  await app.call('settings.update', { apple_podcasts_url: '', podcast_index_url: '' });
  await expect(search('tides')).rejects.toThrow('switched off');
});

test('a cover is served by its key, and by nothing else', async () => {
  const { search, app } = await setUp();
  const serve = (route: string) => serveContent(app.services, '', route, new Headers());
  const art = (await search('tides')).shows[0]?.art ?? '';
  expect(art).toMatch(/^media\/art\/found\/[\da-f]+$/);
  const response = await serve(art);
  expect(response.headers.get('content-type')).toBe('image/png');
  await response.arrayBuffer();
  expect((await serve(`${art}0`)).status).toBe(404);
});

test('a preview has the latest episodes, and stores nothing', async () => {
  const { find, app, tides } = await setUp();
  const latest = ['6', '5', '4', '3', '2'].map((title) => ({ title }));
  expect(await find(tides.replace('http', 'itpc'))).toMatchObject({
    show: { title: 'Tides', url: tides, episodeCount: 6, latest, showId: null },
  });
  expect(await app.call('shows.list', {})).toEqual([]);
});

test('an Apple link is looked up, in Podcast Index where Apple gives no feed', async () => {
  const { find, add, tides, moons } = await setUp();
  expect(await find(`${APPLE_LINK}1?i=9`)).toMatchObject({ show: { url: tides } });
  expect((await add(`${APPLE_LINK}2`)).shows).toMatchObject([{ url: moons }]);
  await expect(find(`${APPLE_LINK}3`)).rejects.toThrow('gives no feed for "Tides plus"');
  await expect(find(`${APPLE_LINK}4`)).rejects.toThrow('no show with the id 4');
});

test('an ordinary feed is fetched once', async () => {
  const { add, server, tides } = await setUp();
  expect((await add(tides)).shows).toHaveLength(1);
  expect(server.requestsFor('/tides/feed.xml')).toHaveLength(1);
});

test("finding offers a page's feeds as a choice; subscribing takes the only one with episodes", async () => {
  const { find, add, server, tides, moons, blog } = await setUp();
  const page = (html: string) => servePage(server, '/site', html);
  const site = page(
    `${feedLink(blog)}<a href="${APPLE_LINK}1">Listen</a><a href=/gone.xml>RSS</a>`,
  );
  expect(await find(site)).toMatchObject({
    kind: 'choice',
    feeds: [{ url: tides }, { url: blog }],
  });
  expect((await add(site)).shows).toMatchObject([{ url: tides }]);

  page(feedLink(tides) + feedLink('moons/feed.xml'));
  expect((await add(site)).errors[0]?.message).toContain(`${tides} (Tides, 6 episodes); ${moons}`);
  page(feedLink(blog));
  expect((await add(site)).shows).toMatchObject([{ url: blog }]);
  page(feedLink('/gone.xml'));
  await expect(find(site)).rejects.toThrow(/gone\.xml, cannot be read.*404/);
  page('<a href=/gone.xml>RSS</a>');
  expect((await add(site)).errors).toMatchObject([
    { code: 'not-a-feed', message: expect.stringContaining('a web page with no feed') },
  ]);
  await expect(find(server.route('/json', staticRoute('{"a":1}')))).rejects.toThrow('It is JSON');
});

test('a 401 asks for a login, which stays on its origin', async () => {
  const { find, add, server, tides } = await setUp();
  const url = await servePrivately(server, '/private', tides, ['x-key', 'right']);
  const login = { headers: { 'X-Key': 'right' } };
  const site = servePage(server, '/site', feedLink(url));
  expect(await find(site)).toMatchObject({ kind: 'locked', address: url, wasRefused: false });
  expect(await find(url, { password: 'wrong' })).toMatchObject({ wasRefused: true });

  const elsewhere = servePage(await feedServer(), '/site', feedLink(url));
  expect(await find(elsewhere, login)).toMatchObject({ kind: 'locked', wasRefused: false });

  const [show] = (await add(site, login)).shows;
  expect(show).toMatchObject({ url, hasLogin: true });
  expect(await find(url)).toMatchObject({ show: { showId: show?.id } });
});

test('a search is cancelled by its ticket', async () => {
  const { app, server } = await setUp();
  const asked = vi.fn();
  server.route('/apple/search', asked);
  const finding = app.dispatch('discovery.find', { text: 'tides', ticket: 'mine' });
  await vi.waitUntil(() => asked.mock.calls.length, 10_000);
  const job = (await app.call('jobs.list', {})).find(({ subject }) => subject === 'mine');
  await app.call('jobs.cancel', { jobId: job?.id ?? '' });
  expect(await finding).toMatchObject({ error: { code: 'cancelled' } });
});

test("Apple is asked in the user's store or the link's, and else in the one for the US", async () => {
  const { app, server, search, find, tides } = await setUp();
  const asked: (string | null)[] = [];
  for (const route of ['search', 'lookup'])
    server.route(`/apple/${route}`, ({ url = '' }, response) => {
      const country = new URL(url, server.origin).searchParams.get('country');
      asked.push(country);
      const results = country === 'GB' ? [] : [{ collectionName: 'Tides', feedUrl: tides }];
      response.writeHead(country === 'AQ' ? 400 : 200).end(JSON.stringify({ results }));
    });
  const options = { ...new Intl.DateTimeFormat().resolvedOptions(), locale: 'pt-BR' };
  const spy = vi.spyOn(Intl.DateTimeFormat.prototype, 'resolvedOptions').mockReturnValue(options);
  await search('tides').finally(() => spy.mockRestore());
  for (const apple_country of ['de', 'AQ']) {
    await app.call('settings.update', { apple_country });
    expect((await search('tides')).notices).toEqual([]);
  }
  expect(await find(`${APPLE_LINK}1`)).toMatchObject({ kind: 'preview' });
  expect(asked).toEqual(['BR', 'DE', 'AQ', null, 'GB', null]);
});
