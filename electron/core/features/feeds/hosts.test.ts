import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { readFileSync } from 'node:fs';
import type { Socket } from 'node:net';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { mp3 } from '#testing/audio.ts';
import { feedServer, openTestApp } from '#testing/core.ts';
import { answers, unframed } from '#testing/faulty-routes.ts';
import { staticRoute, type Route } from '#testing/feed-server.ts';
import { rss } from '#testing/feeds.ts';
import {
  httpsServer,
  publishEveryKind,
  resolveLocalhost,
  subscribeToEveryKind,
} from '#testing/hosts.ts';
import { programsSkipReason } from '#testing/programs.ts';

const basic = (password: string) => `Basic ${Buffer.from(`ann:${password}`).toString('base64')}`;
const locked =
  (password: string) =>
  (body: Buffer): Route =>
  (request, response) =>
    (request.headers.authorization === basic(password) ? staticRoute(body) : answers(401))(
      request,
      response,
    );
const byName = (url: string) => url.replace('127.0.0.1', 'localhost');

test('gzip with text after it is read for every kind of file', async () => {
  const url = publishEveryKind(await feedServer(), (body) =>
    answers(
      200,
      { 'content-encoding': 'gzip' },
      Buffer.concat([gzipSync(body), Buffer.from('<!-- cached -->')]),
    ),
  );
  expect(await (await subscribeToEveryKind(url)).failing()).toEqual([]);
});

test('a wrong gzip label does not make cut audio count as whole', async () => {
  const server = await feedServer();
  const { loads } = await subscribeToEveryKind(publishEveryKind(server, staticRoute));
  server.route('/1.mp3', unframed(mp3('one').subarray(0, -100), 'Content-Encoding: gzip\r\n'));
  expect(await loads.download()).toBe(false);
});

describe('cookies', () => {
  test('are returned to a redirect that points at itself, for every kind of file', async () => {
    const url = publishEveryKind(await feedServer(), (body) => (request, response) => {
      if (request.headers.cookie === 'a=1; b=2') return staticRoute(body)(request, response);
      response
        .writeHead(302, { location: request.url, 'set-cookie': ['a=1', 'b=2; HttpOnly'] })
        .end();
    });
    expect(await (await subscribeToEveryKind(url)).failing()).toEqual([]);
  });

  test("join a login's own, and reach no other site and no later request", async () => {
    const server = await feedServer();
    resolveLocalhost();
    const { http } = openTestApp().services;
    const away = byName(
      server.route('/away', answers(302, { location: server.route('/end', answers(200)) })),
    );
    const cookies = ['id=new', 'planted=1; Domain=localhost', 'elsewhere=1; Path=/other', '\t'];
    const url = server.route('/start', answers(302, { location: away, 'set-cookie': cookies }));
    const credentials = { origin: server.origin, headers: { cookie: 'id=old; key=1' } };
    await http.fetch({ url, credentials, maxBytes: 10 });
    await http.fetch({ url, maxBytes: 10 });
    const sent = (route: string) => server.requestsFor(route).map(({ headers }) => headers.cookie);
    expect(sent('/start')).toEqual(['id=old; key=1', undefined]);
    expect(sent('/away')).toEqual([undefined, undefined]);
    expect(sent('/end')).toEqual(['key=1; id=new', 'id=new']);
  });

  test('stay with a stream, so that seeking does not start the redirects again', async () => {
    const server = await feedServer();
    const { loads } = await subscribeToEveryKind(publishEveryKind(server, staticRoute));
    server.route('/1.mp3', answers(302, { location: '/cdn', 'set-cookie': 'pass=1' }));
    server.route('/cdn', (request, response) =>
      (request.headers.cookie ? staticRoute(mp3('one')) : answers(403))(request, response),
    );
    expect([await loads.stream(), await loads.stream()]).toEqual([true, true]);
    expect(server.requestsFor('/1.mp3')).toHaveLength(1);
  });
});

describe('a login', () => {
  const noOpenssl = programsSkipReason('openssl');

  test.for([
    [301, 'http'],
    [301, 'https'],
    [302, 'http'],
  ] as const)(
    'follows a %i to https, with files listed on %s',
    async ([status, listed], { skip }) => {
      if (noOpenssl !== null) skip(noOpenssl);
      const [plain, secure] = [await feedServer(), await httpsServer()];
      const start = publishEveryKind(
        plain,
        () => (request, response) =>
          answers(status, { location: secure.origin + request.url })(request, response),
      );
      const { origin } = listed === 'http' ? plain : secure;
      const moved = publishEveryKind(secure, locked('secret'), (file) => origin + file);
      const { app, show, failing } = await subscribeToEveryKind(
        start.replace('//', '//ann:secret@'),
      );
      expect(show.url).toBe(status === 301 ? moved : start);
      expect((await app.call('shows.refresh', {})).errors).toEqual([]);
      expect(await failing()).toEqual([]);
    },
  );

  test('goes neither down to http nor to another host', async ({ skip }) => {
    if (noOpenssl !== null) skip(noOpenssl);
    const [plain, secure] = [await feedServer(), await httpsServer()];
    resolveLocalhost();
    const { http } = openTestApp().services;
    const down = secure.route(
      '/down',
      answers(302, { location: plain.route('/end', answers(200)) }),
    );
    const away = byName(secure.route('/end', answers(200)));
    const starts = [down, away].map((location, at) =>
      plain.route(`/${at}`, answers(302, { location })),
    );
    for (const url of [down, ...starts])
      await http.fetch({ url: url.replace('//', '//ann:secret@'), maxBytes: 10 });
    const ends = [plain, secure].flatMap((server) => server.requestsFor('/end'));
    expect(ends.map(({ headers }) => headers.authorization)).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
  });

  test('works as it was typed, and is in no answer, job or log', async () => {
    const server = await feedServer();
    const app = openTestApp();
    const said: unknown[] = [];
    app.subscribe((event) => said.push(event));
    const passwords = ['#', '?', '/', '@', '%', ' ', '@x/'].map((sign) => `hunter${sign}hunter`);
    for (const [at, password] of [...passwords, '123#hunter'].entries()) {
      const url = server.route(
        `/${at}`,
        locked(password)(Buffer.from(rss(`<title>${at}</title>`))),
      );
      const typed = url.replace('//', `//ann:${password}@`);
      expect(await app.call('discovery.subscribe', { urls: [typed] })).toMatchObject({
        shows: [{ url, hasLogin: true }],
      });
      const broken = [
        `${typed}/gone`,
        typed.replace(/:\d+\/\d$/, ':port/'),
        typed.replace('http', 'htp'),
      ];
      for (const url of broken) {
        said.push(
          await app.dispatch('discovery.subscribe', { urls: [url] }),
          await app.dispatch('shows.subscribe', { urls: [url] }),
          await app.dispatch('discovery.find', { text: url }),
          await app.dispatch('shows.find', { name: url }),
          await app.dispatch('feeds.convert', { sources: [{ url }], format: 'rss2.0' }),
        );
      }
      app.services.log(`Reading ${typed} failed`);
    }
    expect(JSON.stringify(said)).toContain('write # as %23');
    expect(JSON.stringify(said).match(/.{0,80}hunter/g)).toBeNull();
    expect(readFileSync(path.join(app.home, 'logs', 'podferry.log'), 'utf8')).not.toContain(
      'hunter',
    );
  });
});

describe('an expired token', () => {
  /** Its feed always has the same ETag, as when URLs are signed on the way out. */
  async function signingHost(refusal: Route) {
    const server = await feedServer();
    const host = { server, token: 0, feedReads: () => server.requestsFor('/feed').length };
    const signed =
      (body: Buffer): Route =>
      (request, response) => {
        if (request.headers['if-none-match']) response.writeHead(304).end();
        else if (request.url === '/feed') response.writeHead(200, { etag: '"same"' }).end(body);
        else if (request.url?.endsWith(`=${host.token}`)) staticRoute(body)(request, response);
        else refusal(request, response);
      };
    const link = (file: string) => `${server.origin}${file}?token=${host.token}`;
    return Object.assign(host, { signed, link, url: publishEveryKind(server, signed, link) });
  }

  test.each([401, 403, 410])(
    'answered with %i is renewed for every kind of file',
    async (status) => {
      const host = await signingHost(answers(status));
      const { failing } = await subscribeToEveryKind(host.url);
      expect(await failing(() => (host.token += 1))).toEqual([]);
      expect(host.feedReads()).toBe(1 + 5);
    },
  );

  test('answered with a web page is renewed for audio', async () => {
    const host = await signingHost(answers(200, { 'content-type': 'text/html' }, '<html>Expired'));
    const { loads } = await subscribeToEveryKind(host.url);
    for (const load of [loads.stream, loads.download]) {
      host.token += 1;
      expect(await load()).toBe(true);
    }
  });

  test.each([
    ['has new URLs', 50],
    ['has new URLs that fail too', 0],
  ])('costs fifty episodes one refresh, if the feed %s', async (_name, arrived) => {
    const host = await signingHost(answers(403));
    const numbers = Array.from({ length: 50 }, (_, at) => at);
    for (const at of numbers)
      host.server.route(`/${at}.mp3`, arrived ? host.signed(mp3(`${at}`)) : answers(403));
    host.server.route('/feed', (_request, response) => {
      host.token += 1;
      const items = numbers.map(
        (at) =>
          `<item><title>${at}</title><guid>${at}</guid><enclosure url="${host.link(`/${at}.mp3`)}"/></item>`,
      );
      response.end(rss(items.join('')));
    });
    const { call } = openTestApp();
    await call('settings.update', { parallel_downloads: 10, tag_version: 'off' });
    await call('shows.subscribe', { urls: [host.url] });
    host.token += 1;
    await call('downloads.fetch', { choice: 'all' });
    expect(await call('shows.list', {})).toMatchObject([
      { episodeCount: 50, downloadedCount: arrived },
    ]);
    expect(host.feedReads()).toBe(2);
  });

  test("keeps the file's own error when the feed fails too", async () => {
    const host = await signingHost(answers(403));
    const { app } = await subscribeToEveryKind(host.url);
    host.token += 1;
    host.server.route('/feed', answers(500));
    expect(JSON.stringify(await app.call('downloads.fetch', { choice: 'all' }))).toContain(
      '403 Forbidden',
    );
  });
});

test('a slow first address of a dual-stack host is waited for', async () => {
  const server = await feedServer();
  resolveLocalhost({ address: '::ffff:127.0.0.1', family: 6 });
  const tried: string[] = [];
  // Loopback has no slow links. Holding the thread lets Node's limit pass before it sees the answer.
  function slowDown(message: unknown): void {
    (message as { socket: Socket }).socket.on('connectionAttempt', (address) => {
      tried.push(address);
      setImmediate(() => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300));
    });
  }
  subscribe('net.client.socket', slowDown);
  onTestFinished(() => void unsubscribe('net.client.socket', slowDown));
  const url = byName(server.route('/', answers(200)));
  await openTestApp().services.http.fetch({ url, maxBytes: 10 });
  expect(tried).toEqual(['127.0.0.1']);
});
