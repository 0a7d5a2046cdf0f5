import { readdirSync, readFileSync } from 'node:fs';
import { get, type IncomingMessage, type ServerResponse } from 'node:http';
import path from 'node:path';
import { cryptoUtils, PrivateKey, Signature } from '@hiveio/dhive';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { feedServer, openTestApp, type TestApp } from '#testing/core.ts';
import { CLOUD_TOKEN, hiveChain, podpingCloud } from '#testing/podping.ts';
import { startNode } from './node-server.ts';
import { duePings, queuePings } from './outbox.ts';

const feed = (name: string | number) => `https://example.org/${name}.xml?a=1&b=é`;
const ping = (name: string | number, reason = 'update', medium = 'podcast') => ({
  url: feed(name),
  reason,
  medium,
});
const outboxOf = async (app: TestApp) => (await app.call('podping.status', {})).outbox;
const filesWith = (home: string, secret: string) =>
  readdirSync(home, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .filter(({ parentPath, name }) => readFileSync(path.join(parentPath, name)).includes(secret))
    .map(({ name }) => name);

async function viaCloud({ resident = false, token = CLOUD_TOKEN } = {}) {
  const cloud = podpingCloud(await feedServer());
  const app = openTestApp({ resident });
  await app.call('podping.setUpSending', { via: 'cloud', cloudUrl: cloud.url, token });
  return { app, cloud };
}

function stopClock() {
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());
  return (ms: number) => vi.setSystemTime(Date.now() + ms);
}

describe('the outbox', () => {
  test('drains in order, live first, with repeats merged', async () => {
    const { app, cloud } = await viaCloud();
    const pings = [ping(1), ping(2, 'liveEnd'), ping(1), ping(3, 'live', 'musicL'), ping(4)];
    expect(await app.call('podping.send', { pings })).toEqual({ sent: 4, waiting: 0, errors: [] });
    expect(cloud.pings).toEqual([pings[3], pings[0], pings[1], pings[4]]);
    expect(filesWith(app.home, CLOUD_TOKEN)).toEqual(['secrets.json']);
  });

  test('returns 1,000 pings at a time, and never ends a broadcast that has begun again', () => {
    const { db } = openTestApp().services;
    queuePings(db, [ping('a', 'liveEnd'), ...Array.from({ length: 1500 }, (_, n) => ping(n))]);
    queuePings(db, [ping('a', 'live')]);
    expect(duePings(db)).toHaveLength(1000);
    expect(duePings(db).slice(0, 2)).toMatchObject([ping('a', 'live'), ping(0)]);
  });

  test('a live ping goes ahead of a running drain, and a duplicate of the ping being sent is kept', async () => {
    const { app, cloud } = await viaCloud();
    cloud.intercept = () => {
      if (cloud.pings.length === 0) queuePings(app.services.db, [ping(1), ping(3, 'live')]);
    };
    await app.call('podping.send', { pings: [ping(1), ping(2)] });
    expect(cloud.pings).toEqual([ping(1), ping(3, 'live'), ping(2), ping(1)]);
  });

  test('two senders on one library send each ping once', async () => {
    const { app, cloud } = await viaCloud();
    const pings = Array.from({ length: 20 }, (_, n) => ping(n));
    const other = openTestApp({ home: app.home });
    await Promise.all([app.call('podping.send', { pings }), other.call('podping.send', {})]);
    expect(cloud.pings).toEqual(pings);
  });

  test.each<[string, (response: ServerResponse) => unknown, number]>([
    ['500', (response) => response.writeHead(500).end(), 180],
    ['cut the transfer off', (response) => response.destroy(), 180],
    ['does not answer as podping.cloud', (response) => response.end('<h1>Log in</h1>'), 180],
    ['429', (response) => response.writeHead(429, { 'retry-after': '600' }).end(), 600],
  ])('after "%s" it waits, and loses nothing', async (problem, fail, seconds) => {
    const { app, cloud } = await viaCloud();
    const advance = stopClock();
    cloud.intercept = (url, response) => url === feed(2) && fail(response);
    const pings = [ping(1), ping(2), ping(3)];
    const errors = [expect.stringContaining(problem)];
    expect(await app.call('podping.send', { pings })).toEqual({ sent: 1, waiting: 2, errors });
    cloud.intercept = () => false;
    advance(seconds * 1000 - 1);
    expect(await app.call('podping.send', {})).toMatchObject({ sent: 0 });
    advance(1);
    await app.call('podping.send', {});
    expect(cloud.pings).toEqual(pings);
  });

  test('a URL that the service refuses does not block the others', async () => {
    const { app, cloud } = await viaCloud();
    cloud.intercept = (url, response) => url === feed(1) && response.writeHead(400).end();
    await app.call('podping.send', { pings: [ping(1), ping(2)] });
    expect(cloud.pings).toEqual([ping(2)]);
    expect((await outboxOf(app)).next).toMatchObject([{ url: feed(1), attempts: 1 }]);
  });

  test('waiting pings are sent once the token is corrected', async () => {
    const { app, cloud } = await viaCloud({ resident: true, token: 'wrong' });
    const { errors } = await app.call('podping.send', { pings: [ping(1)] });
    expect(errors[0]).toContain('does not accept the token');
    await app.call('podping.setUpSending', { via: 'cloud', token: CLOUD_TOKEN });
    await expect.poll(() => cloud.pings, { timeout: 10_000 }).toEqual([ping(1)]);
  });

  test.each([
    [{ url: 'ftp://example.org/a' }, 'http or https'],
    [{ url: 'https://me:secret@example.org/a' }, 'pings are public'],
    [{ url: `https://example.org/${'a'.repeat(2000)}` }, '2,000'],
    [ping(1, 'newIRI'), 'update, live, liveEnd'],
    [ping(1, 'update', 'mixed'), 'podcast, podcastL'],
  ])('refuses a wrong ping (%#)', async (wrong, problem) => {
    const { app } = await viaCloud();
    await expect(app.call('podping.send', { pings: [ping(1), wrong] })).rejects.toThrow(problem);
    expect((await outboxOf(app)).waiting).toBe(0);
  });

  test('a published feed is announced before a command ends, if sending is set up', async () => {
    const published = { feedUrl: feed(1), medium: 'music' };
    const { app, cloud } = await viaCloud();
    app.services.events.emit('publish.feedUploaded', published);
    await app.close();
    expect(cloud.pings).toEqual([ping(1, 'update', 'music')]);

    const plain = openTestApp();
    plain.services.events.emit('publish.feedUploaded', published);
    await expect(plain.call('podping.send', { pings: [ping(2)] })).rejects.toThrow('not set up');
    expect((await outboxOf(plain)).waiting).toBe(0);
  });
});

describe('Hive', () => {
  const key = PrivateKey.fromSeed('a test key');

  async function viaHive() {
    const server = await feedServer();
    const chain = hiveChain();
    const app = openTestApp();
    const cut = server.route('/cut', (request) => request.socket.destroy());
    await app.call('settings.update', { podping_hive_nodes: [cut, chain.node(server)] });
    const setup = { via: 'hive', account: '@Tides', postingKey: key.toString() } as const;
    await app.call('podping.setUpSending', setup);
    return { app, chain };
  }

  test('signs operations of at most 8,192 bytes, one kind in each', async () => {
    const { app, chain } = await viaHive();
    const updates = Array.from({ length: 600 }, (_, n) => ping(n));
    const pings = [...updates, ping('m', 'live', 'music')];
    expect(await app.call('podping.send', { pings })).toMatchObject({ sent: 601, waiting: 0 });

    const operations = chain.broadcasts.map(({ operations: [operation] }) => operation![1]);
    const update = 'pp_podcast_update';
    expect(operations.map(({ id }) => id)).toEqual(['pp_music_live', ...Array(3).fill(update)]);
    const sizes = operations.map(({ json }) => Buffer.byteLength(json));
    expect(Math.max(...sizes)).toBeLessThanOrEqual(8192);
    expect(sizes[1]).toBeGreaterThan(8150);
    expect(operations.slice(1).flatMap(({ json }) => JSON.parse(json).iris)).toEqual(
      updates.map(({ url }) => url),
    );
    expect(operations[0]).toMatchObject({
      required_posting_auths: ['tides'],
      json: expect.stringMatching(/^{"version":"1.1",.*"timestampNs":\d{19},"sessionId":\d+}$/),
    });
    for (const transaction of chain.broadcasts) {
      const digest = cryptoUtils.transactionDigest(transaction as never);
      const signer = Signature.fromString(transaction.signatures[0]!).recover(digest);
      expect(signer.toString()).toBe(key.createPublic().toString());
    }
    expect(filesWith(app.home, key.toString())).toEqual(['secrets.json']);
  });

  test('keeps a refused ping, but not a ping that is already on the chain', async () => {
    const { app, chain } = await viaHive();
    chain.refuse = () => 'missing required posting authority';
    const { errors } = await app.call('podping.send', { pings: [ping(1)] });
    expect(errors[0]).toContain('missing required posting authority');
    chain.refuse = () => 'Duplicate transaction check failed';
    expect(await app.call('podping.send', { retry: true })).toMatchObject({ sent: 1, waiting: 0 });
  });

  test('waits for the next block when the account has used this one up', async () => {
    const { app, chain } = await viaHive();
    const refusals = ['Account tides already submitted 5 custom json operation(s) this block.'];
    chain.refuse = () => refusals.pop();
    expect(await app.call('podping.send', { pings: [ping(1)] })).toMatchObject({ sent: 1 });
    expect(chain.broadcasts).toHaveLength(1);
  });

  test('refuses a public key, and forgets the secrets when switched off', async () => {
    const { app } = await viaHive();
    const postingKey = key.createPublic().toString();
    await expect(app.call('podping.setUpSending', { via: 'hive', postingKey })).rejects.toThrow(
      'not a private posting key',
    );
    await app.call('podping.setUpSending', { via: 'off' });
    expect(filesWith(app.home, key.toString())).toEqual([]);
  });
});

test("the node answers with podping.cloud's status codes, and limits each publisher", async () => {
  const app = openTestApp();
  const [ann, bob] = [
    await app.call('podping.addPublisher', { name: 'Ann' }),
    await app.call('podping.addPublisher', { name: 'Bob' }),
  ];
  const node = await startNode(app.services, { host: '127.0.0.1', port: 0, perMinute: 5 });
  onTestFinished(node.close);
  const ask = (query: Record<string, string>, headers: Record<string, string>) =>
    new Promise<IncomingMessage>((resolve) =>
      get(`${node.url}?${new URLSearchParams(query)}`, { headers }, (got) => resolve(got.resume())),
    );
  const status = async (query: Record<string, string>, authorization = ann) =>
    (await ask(query, { authorization, 'user-agent': 'Host' })).statusCode;

  expect((await ask(ping(9), { 'user-agent': 'Host' })).statusCode).toBe(401);
  expect((await ask(ping(9), { authorization: ann })).statusCode).toBe(401);
  expect(await status(ping(9), `Bearer ${ann}`)).toBe(401);
  expect(await status({})).toBe(400);
  expect(await status({ url: 'example.org' })).toBe(400);
  expect(await status(ping(9, 'whim'))).toBe(400);
  expect(await status({ url: feed(1), reason: '' })).toBe(200);
  expect(await status(ping(2, 'liveend', 'MUSIC'))).toBe(200);
  const limited = await ask(ping(9), { authorization: ann, 'user-agent': 'Host' });
  expect(limited.statusCode).toBe(429);
  expect(limited.headers['retry-after']).toMatch(/^\d+$/);
  expect(await status(ping(3), bob)).toBe(200);
  await app.call('podping.removePublisher', { name: 'bob' });
  expect(await status(ping(9), bob)).toBe(401);

  expect((await outboxOf(app)).next).toMatchObject([ping(1), ping(2, 'liveEnd', 'music'), ping(3)]);
  expect(filesWith(app.home, ann)).toEqual([]);
});
