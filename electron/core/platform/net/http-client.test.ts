import dns from 'node:dns';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { feedServer } from '#testing/core.ts';
import { answers } from '#testing/faulty-routes.ts';
import { parseRetryAfter } from './errors.ts';
import { HttpClient, type HttpRequest } from './http-client.ts';
import { Routes } from './routes.ts';

/** A name that only this file's proxy answers for. */
const ELSEWHERE = 'http://podcast.invalid/feed';
const lookUp = vi.fn<(name: string) => void>();

// Even if a guard is broken, no name is looked up for real.
beforeEach(() => {
  lookUp.mockClear();
  const real = dns.lookup;
  const spy = vi.spyOn(dns, 'lookup').mockImplementation((name: string, ...rest: unknown[]) => {
    if (name === '127.0.0.1') return Reflect.apply(real, dns, [name, ...rest]);
    lookUp(name);
    throw new Error('No look-ups in tests.');
  });
  return () => {
    spy.mockRestore();
    vi.unstubAllEnvs();
  };
});

async function setUp() {
  const client = new HttpClient();
  onTestFinished(() => client.close());
  const get = (url: string, more: Partial<HttpRequest> = {}) =>
    client.fetch({ url, maxBytes: 10_000, ...more });
  return { get, server: await feedServer() };
}

const redirect = (location: string, status = 302) => answers(status, { location });

test('redirects are followed, and only the leading permanent ones are a move', async () => {
  const { get, server } = await setUp();
  const end = server.route('/d', answers(200, {}, 'here'));
  server.route('/c', redirect('d', 301));
  const moved = server.route('/b', redirect('/c', 307));
  const reply = await get(server.route('/a', redirect(moved, 308)));
  expect(reply).toMatchObject({ url: end, movedTo: moved, body: Buffer.from('here') });
  expect(server.requestsFor('/d')[0]?.headers['user-agent']).toMatch(/^Podferry\/\d/);
});

test.each([
  ['utf8', '/caf%C3%A9%201.mp3'],
  ['latin1', '/caf%E9%201.mp3'],
] as const)('a Location in raw %s keeps its bytes', async (encoding, path) => {
  const { get, server } = await setUp();
  const end = server.route(path, answers(200));
  const start = server.route('/a', ({ socket }) => {
    socket.end(
      'HTTP/1.1 302 Found\r\nConnection: close\r\nLocation: /café 1.mp3\r\n\r\n',
      encoding,
    );
  });
  expect((await get(start)).url).toBe(end);
});

test('a loop and other protocols are refused', async () => {
  const { get, server } = await setUp();
  await expect(get(server.route('/loop', redirect('/loop')))).rejects.toThrow('in a loop');
  const ftp = server.origin.replace('http', 'ftp');
  await expect(get(ftp)).rejects.toThrow('Only http and https');
  await expect(get(server.route('/ftp', redirect(ftp)))).rejects.toThrow('Only http and https');
});

test('credentials reach their own origin and no other', async () => {
  const { get, server } = await setUp();
  const other = await feedServer();
  const away = other.route('/away', redirect(server.route('/back', answers(200))));
  const start = server.route('/start', redirect(away));
  const reply = await get(start.replace('//', '//me:p%40ss@'));
  await get(start, { credentials: { origin: server.origin, headers: { authorization: 'Given' } } });
  const sent = (to: typeof server, path: string) =>
    to.requestsFor(path).map(({ headers }) => headers.authorization);
  expect(sent(server, '/start')).toEqual([`Basic ${btoa('me:p@ss')}`, 'Given']);
  expect(sent(other, '/away')).toEqual([undefined, undefined]);
  expect(reply.url).toBe(`${server.origin}/back`);
});

test('a URL that cannot be read is quoted without its password', async () => {
  const { get } = await setUp();
  await expect(get('http://me:secret@127.0.0.1:port/')).rejects.toThrow(
    '"http://127.0.0.1:port/" is not',
  );
});

test.each([
  ['identity', (bytes: Buffer) => bytes],
  ['gzip', gzipSync],
  ['br', brotliCompressSync],
])('the size cap counts what comes out of %s', async (encoding, compress) => {
  const { get, server } = await setUp();
  const sized = (size: number) =>
    server.route('/', answers(200, { 'content-encoding': encoding }, compress(Buffer.alloc(size))));
  expect((await get(sized(10_000))).body).toHaveLength(10_000);
  await expect(get(sized(10_001))).rejects.toMatchObject({ code: 'too-large' });
});

test('a 429 keeps every request away from the host for as long as it asks', async () => {
  const { get, server } = await setUp();
  const limited = server.route('/a', answers(429, { 'retry-after': '60' }));
  await expect(get(limited)).rejects.toMatchObject({ status: 429, retryAfterMs: 60_000 });
  await expect(get(server.route('/b', answers(200)))).rejects.toMatchObject({ status: 429 });
  expect(server.requestsFor('/b')).toEqual([]);
  expect(parseRetryAfter(new Date(Date.now() + 3_600_000).toUTCString())).toBeGreaterThan(3e6);
  expect(parseRetryAfter('soon')).toBeNull();
});

test('a host gets twelve requests at a time, and waiting ones can be cancelled', async () => {
  const { get, server } = await setUp();
  const url = server.route('/slow', () => undefined);
  const controller = new AbortController();
  const requests = Array.from({ length: 14 }, () =>
    get(url, { signal: controller.signal }).catch((error) => error.code),
  );
  await expect.poll(() => server.requestsFor('/slow')).toHaveLength(12);
  controller.abort();
  expect(new Set(await Promise.all(requests))).toEqual(new Set(['cancelled']));
  expect((await get(server.route('/next', answers(200)))).status).toBe(200);
});

test('PODFERRY_LOOPBACK_ONLY refuses a host before it is looked up', async () => {
  const { get, server } = await setUp();
  for (const url of [
    ELSEWHERE,
    'http://127.0.0.1.invalid/',
    server.route('/out', redirect(ELSEWHERE)),
  ]) {
    await expect(get(url)).rejects.toThrow('PODFERRY_LOOPBACK_ONLY');
  }
  expect(lookUp).not.toHaveBeenCalled();
  // Shows that a look-up would have been seen.
  await expect(get(server.origin.replace('127.0.0.1', 'localhost'))).rejects.toThrow();
  expect(lookUp).toHaveBeenCalledWith('localhost');
});

test.each(['host', 'environment'])('a proxy named by the %s is used', async (namedBy) => {
  const seen: string[] = [];
  const proxy = createServer((request, response) => {
    seen.push(`${request.method} ${request.url} ${request.headers['proxy-authorization']}`);
    response.writeHead(request.url?.endsWith('locked') ? 407 : 200).end('proxied');
  });
  // Like Squid as it ships, it opens no tunnel to port 80.
  proxy.on('connect', (request, socket) => {
    seen.push(`CONNECT ${request.url}`);
    socket.end('HTTP/1.1 403 Forbidden\r\n\r\n');
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => proxy.close().closeAllConnections());
  const address = `http://me:pass@127.0.0.1:${(proxy.address() as AddressInfo).port}`;
  for (const name of ['http_proxy', 'https_proxy'])
    vi.stubEnv(name, namedBy === 'host' ? '' : address);
  vi.stubEnv('no_proxy', '');
  const routes = new Routes(namedBy === 'host' ? () => Promise.resolve(address) : undefined);
  onTestFinished(() => routes.close());
  async function get(text: string) {
    const url = new URL(text);
    const dispatcher = await routes.dispatcherFor(url);
    return (
      await dispatcher.request({ method: 'GET', origin: url.origin, path: url.pathname })
    ).body.text();
  }

  expect(await get(ELSEWHERE)).toBe('proxied');
  await expect(get(ELSEWHERE.replace('http', 'https'))).rejects.toThrow('403');
  expect(await get((await feedServer()).route('/', answers(200, {}, 'direct')))).toBe('direct');
  expect(seen).toEqual([
    `GET ${ELSEWHERE} Basic ${btoa('me:pass')}`,
    'CONNECT podcast.invalid:443',
  ]);
  await expect(get(`${ELSEWHERE}/locked`)).rejects.toThrow('407');
  expect(lookUp).not.toHaveBeenCalled();
});

test('a GET that meets a closed connection is sent once more, and a POST is not', async () => {
  const { get, server } = await setUp();
  const url = server.route('/idle', ({ socket }, response) => {
    if (server.requestsFor('/idle').length === 2) response.end('here');
    else socket.destroy();
  });
  expect((await get(url)).body.toString()).toBe('here');
  await expect(get(url, { post: { type: 'text/plain', body: 'once' } })).rejects.toThrow('cut');
  expect(server.requestsFor('/idle')).toHaveLength(3);
});
