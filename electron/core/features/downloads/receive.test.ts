import path from 'node:path';
import { expect, test } from 'vitest';
import { mp3 } from '#testing/audio.ts';
import { feedServer, openTestApp } from '#testing/core.ts';
import { afterTag } from '#testing/downloads.ts';
import { staticRoute } from '#testing/feed-server.ts';
import { filesIn } from '#testing/folders.ts';
import { alternate, feedWith, signer, sri } from '#testing/versions.ts';

const [GOOD, OTHER] = [mp3('good'), mp3('other')];
const OWN = 'type="audio/mpeg" default="true"';
const LOW = 'type="audio/mpeg" bitrate="32000" title="Low"';

async function library(routes, alternates) {
  const server = await feedServer();
  const app = openTestApp();
  for (const [name, route] of Object.entries(routes))
    server.route(`/${name}`, Buffer.isBuffer(route) ? staticRoute(route) : route);
  const at = (...names) => names.map((name) => `${server.origin}/${name}`);
  const feed = feedWith(at('main')[0], await alternates(at));
  await app.call('shows.subscribe', { urls: [server.route('/feed', staticRoute(feed))] });
  const episodeId = (await app.call('episodes.list', {})).items[0].id;
  return {
    app,
    server,
    episodeId,
    fetch: () => app.call('downloads.fetch', { choice: 'all' }),
    listing: () => app.call('downloads.versions', { episodeId }),
    holds: async (bytes) =>
      afterTag((await app.call('episodes.get', { episodeId })).file).equals(bytes),
    kept: () =>
      filesIn(app.home, { hidden: true }).filter((file) => /\.(mp3|part|tmp)$/.test(file)),
  };
}

/** Sends half of the file and then, unless told to hang, drops the connection. */
const half =
  (bytes, hang = false) =>
  (_request, response) => {
    response.writeHead(200, { etag: '"same"', 'content-length': bytes.length });
    response.write(bytes.subarray(0, bytes.length / 2), () => hang || response.destroy());
  };

test('a missing and a tampered source give way to a mirror, which is verified', async () => {
  const { fetch, holds, listing } = await library({ bad: OTHER, mirror: GOOD }, (at) =>
    alternate(OWN, at('bad', 'mirror'), sri(GOOD)),
  );
  expect(await fetch()).toEqual({ downloaded: 1, errors: [] });
  expect(await holds(GOOD)).toBe(true);
  expect((await listing()).fetched.check.status).toBe('verified');
});

test('a file that fails its check is not kept, and every cause is named', async () => {
  const { fetch, kept, server } = await library({ main: OTHER }, (at) =>
    alternate(OWN, at('gone'), sri(GOOD)),
  );
  const [error] = (await fetch()).errors;
  expect(error.code).toBe('integrity');
  expect(error.message).toMatch(/not kept.*SHA-384.*404 Not Found\. The publisher has moved/);
  expect(kept()).toEqual([]);
  expect(server.requestsFor('/main')).toHaveLength(1);
});

test('a partial file is continued from its own source only, and the main file comes last', async () => {
  const { app, fetch, holds, server, listing } = await library(
    { low: half(OTHER), main: GOOD },
    (at) => alternate(LOW, at('low')),
  );
  await app.call('settings.update', { preferred_version: 'smallest' });
  expect((await fetch()).errors).toEqual([]);
  const ranges = (name) => server.requestsFor(name).map(({ headers }) => 'range' in headers);
  expect([ranges('/low'), ranges('/main')]).toEqual([[false, true], [false]]);
  expect(await holds(GOOD)).toBe(true);
  expect((await listing()).fetched).toMatchObject({ version: { isMain: true }, check: null });
});

test('choosing another version starts a running download over', async () => {
  const { app, episodeId, fetch, holds, listing } = await library(
    { main: half(GOOD, true), low: OTHER },
    (at) => alternate(LOW, at('low')),
  );
  await app.call('downloads.start', { episodeIds: [episodeId] });
  await expect
    .poll(async () => (await app.call('downloads.list', {}))[0].receivedBytes)
    .toBeTruthy();
  await app.call('downloads.chooseVersion', { episodeId, key: (await listing()).versions[1].key });
  await fetch();
  expect(await holds(OTHER)).toBe(true);
  expect(filesIn(path.join(app.home, 'downloads'))).toEqual(['Show/One.mp3']);
});

test('a signed episode is unchecked without the key, and verified or refused with it', async () => {
  const publisher = await signer();
  const { app, server, episodeId, fetch, listing, kept } = await library(
    { main: GOOD },
    async (at) => alternate(OWN, at('main'), await publisher.integrity(GOOD)),
  );
  const again = () => app.call('downloads.deleteFiles', { episodeIds: [episodeId] }).then(fetch);
  await fetch();
  expect((await listing()).fetched.check.status).toBe('unchecked');
  await app.call('downloads.addKeys', { text: publisher.publicKey });
  await again();
  expect((await listing()).fetched.check.status).toBe('verified');
  server.route('/main', staticRoute(OTHER));
  expect((await again()).errors).toMatchObject([{ code: 'integrity' }]);
  expect([kept(), (await listing()).fetched]).toEqual([[], null]);
});
