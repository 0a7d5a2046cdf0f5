import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { request } from 'undici';
import { expect, onTestFinished, test } from 'vitest';
import { tempFolder, testHost } from '#testing/core.ts';
import { writeFileIn } from '#testing/folders.ts';
import { resolveHome } from '../core/platform/home.ts';
import { openSession } from '../core/session.ts';
import { startWebServer } from './server.ts';

async function serve() {
  const folder = tempFolder();
  writeFileIn(folder, 'interface/index.html', '<title>Podferry</title>');
  writeFileIn(folder, 'secret.txt', 'secret');
  const session = await openSession({
    home: resolveHome(tempFolder()),
    host: testHost,
    interfaceFolder: path.join(folder, 'interface'),
  });
  const server = await startWebServer(session, 0);
  onTestFinished(async () => {
    await server.close();
    await session.close();
  });
  const statusOf = async (route, options = {}) =>
    (await request(new URL(route, server.url), options)).statusCode;
  return { url: server.url, session, statusOf };
}

test('every request needs the token', async () => {
  const { statusOf, url } = await serve();
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[\w-]{32}\/$/);
  expect(await statusOf('')).toBe(200);
  for (const route of ['/', '/api/events', `/${'x'.repeat(32)}/`])
    expect(await statusOf(route)).toBe(401);
  expect(await statusOf('/api/call/shows.list', { method: 'POST', body: '{}' })).toBe(401);
});

test('other hosts and origins are refused, token or not', async () => {
  const { statusOf } = await serve();
  expect(await statusOf('', { headers: { host: 'rebound.example' } })).toBe(403);
  expect(
    await statusOf('api/call/shows.list', {
      method: 'POST',
      body: '{}',
      headers: { origin: 'http://127.0.0.1:1' },
    }),
  ).toBe(403);
});

test('no route leads out of the interface folder', async () => {
  const { statusOf } = await serve();
  for (const route of ['..%2Fsecret.txt', 'assets/..%2F..%2Fsecret.txt', '..%5Csecret.txt'])
    expect(await statusOf(route)).toBe(404);
});

test('a call is answered in the one result shape, and its event is streamed', async () => {
  const { url } = await serve();
  const call = async (channel, body) =>
    (await fetch(`${url}api/call/${channel}`, { method: 'POST', body })).json();
  const events = await fetch(`${url}api/events`);

  expect(await call('settings.update', '{"theme":"dark"}')).toEqual({ ok: true, value: null });
  expect(await call('settings.update', 'not JSON')).toMatchObject({
    ok: false,
    error: { code: 'invalid-input' },
  });
  for await (const chunk of events.body.pipeThrough(new TextDecoderStream())) {
    if (chunk.includes('"settings.changed"')) break;
  }
});

test('an upload gets a safe name, and goes when discarded', async () => {
  const { url, statusOf } = await serve();
  const reply = await fetch(`${url}api/uploads?name=${encodeURIComponent('../a.mp3')}`, {
    method: 'POST',
    body: 'audio',
  });
  const { value } = await reply.json();

  expect([path.basename(value.path), readFileSync(value.path, 'utf8')]).toEqual([
    '-a.mp3',
    'audio',
  ]);
  await statusOf(`api/uploads/${value.id}`, { method: 'DELETE' });
  expect(existsSync(value.path)).toBe(false);
});

test('a port in use is reported', async () => {
  const { url, session } = await serve();
  const { port } = new URL(url);
  await expect(startWebServer(session, Number(port))).rejects.toThrow(`Port ${port} is in use`);
});
