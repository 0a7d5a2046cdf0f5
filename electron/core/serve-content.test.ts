import { readFileSync, rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { tempFolder, type TestApp } from '#testing/core.ts';
import { PIXEL, subscribed } from '#testing/downloads.ts';
import { serveContent } from './serve-content.ts';

async function get(app: TestApp, route: string, range?: string) {
  const reply = await serveContent(
    app.services,
    tempFolder(),
    route,
    new Headers(range ? { range } : {}),
  );
  const body = Buffer.from(await reply.arrayBuffer());
  return { status: reply.status, headers: Object.fromEntries(reply.headers), body };
}

test('audio is served by id, whole or by Range', async () => {
  const { app, id, fetchAll, fileOf } = await subscribed([{ title: 'A' }]);
  const route = `media/audio/${id('A')}`;
  expect((await get(app, route)).status).toBe(404);
  await fetchAll();
  const bytes = readFileSync(await fileOf('A'));
  const size = bytes.length;
  for (const [range, status, start, end] of [
    [undefined, 200, 0, size],
    ['pages=1-2', 200, 0, size],
    ['bytes=0-', 206, 0, size],
    ['bytes=10-19', 206, 10, 20],
    ['bytes=-5', 206, size - 5, size],
    ['bytes=100-99999999', 206, 100, size],
  ] as const) {
    const reply = await get(app, route, range);
    expect(reply.status, range).toBe(status);
    expect(reply.body.equals(bytes.subarray(start, end)), range).toBe(true);
    expect(reply.headers).toMatchObject({
      'content-type': 'audio/mpeg',
      'content-length': String(end - start),
      ...(status === 206 && { 'content-range': `bytes ${start}-${end - 1}/${size}` }),
    });
  }
  expect(await get(app, route, `bytes=${size}-`)).toMatchObject({
    status: 416,
    headers: { 'content-range': `bytes */${size}` },
  });
  rmSync(await fileOf('A'));
  expect((await get(app, route)).status).toBe(404);
});

test('a cover is served from the cache, and can never run as a page', async () => {
  const { app, server, id } = await subscribed([{ title: 'A' }], { cover: PIXEL });
  const [show] = await app.call('shows.list', {});
  const route = show!.art!.split('?')[0]!;
  await get(app, route);
  server.close();
  expect(await get(app, route)).toMatchObject({
    body: PIXEL,
    headers: {
      'content-type': 'image/png',
      'content-security-policy': expect.stringContaining('sandbox'),
    },
  });
  for (const missing of [`media/art/episode/${id('A')}`, 'media/art/show/none', '../library.db']) {
    expect((await get(app, missing)).status, missing).toBe(404);
  }
});
