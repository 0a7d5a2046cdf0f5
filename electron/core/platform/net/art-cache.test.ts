import { existsSync, readFileSync, utimesSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { feedServer, tempFolder } from '#testing/core.ts';
import { PIXEL } from '#testing/downloads.ts';
import { answers } from '#testing/faulty-routes.ts';
import { ArtCache } from './art-cache.ts';
import { HttpClient } from './http-client.ts';

async function setUp(maxBytes?: number) {
  const http = new HttpClient();
  onTestFinished(() => http.close());
  const folder = tempFolder();
  return { server: await feedServer(), open: () => new ArtCache(folder, http, maxBytes) };
}

test('a cover is fetched once, typed by its bytes, and outlives a restart', async () => {
  const { server, open } = await setUp();
  const url = server.route('/a.jpg', answers(200, { 'content-type': 'image/jpeg' }, PIXEL));
  const cache = open();
  const [art, again] = await Promise.all([cache.get({ url }), cache.get({ url })]);
  expect(art?.type).toBe('image/png');
  expect(readFileSync(art!.file)).toEqual(PIXEL);
  expect([again, await open().get({ url })]).toEqual([art, art]);
  expect(server.requestsFor('/a.jpg')).toHaveLength(1);
});

test.each([
  ['SVG', answers(200, { 'content-type': 'image/svg+xml' }, '<svg></svg>')],
  ['an error', answers(500)],
  ['too large an image', answers(200, { 'content-length': 15_000_001 }, PIXEL)],
])('%s is not a cover, and is not asked for again at once', async (_name, route) => {
  const { server, open } = await setUp();
  const url = server.route('/a', route);
  const cache = open();
  expect([await cache.get({ url }), await cache.get({ url })]).toEqual([null, null]);
  expect(server.requestsFor('/a')).toHaveLength(1);
});

test('the least recently used cover is removed first', async () => {
  const { server, open } = await setUp(PIXEL.length * 2);
  const cache = open();
  const get = async (name: string) =>
    (await cache.get({ url: server.route(name, answers(200, {}, PIXEL)) }))!.file;
  const [a, b] = [await get('/a'), await get('/b')];
  utimesSync(a, 1, 1);
  utimesSync(b, 2, 2);
  await get('/a');
  expect([a, b, await get('/c')].map(existsSync)).toEqual([true, false, true]);
});
