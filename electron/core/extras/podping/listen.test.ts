import { describe, expect, onTestFinished, test, vi } from 'vitest';
import type { Notice } from '#shared/contract/app.ts';
import type { InputOf } from '#shared/contract/index.ts';
import { feedServer, openTestApp, type TestApp } from '#testing/core.ts';
import {
  gossipListener,
  hiveChain,
  liveItem,
  payload,
  serveShow,
  startLivewire,
} from '#testing/podping.ts';
import { HttpError } from '../../platform/net/errors.ts';
import { backOff } from '../../platform/net/reconnect.ts';
import { Cooldown } from './cooldown.ts';

const GUID = '<podcast:guid>917393e3-1b1e-5cef-ace4-edaa54e1f810</podcast:guid>';
const OWNED = `${GUID}<podcast:podping><podcast:hiveAccount account="Owner"/></podcast:podping>`;
const moveTo = (url: string) =>
  payload([url], 'newIRI', { guids: ['917393E3-1b1e-5cef-ace4-edaa54e1f810'] });

const soon = <Value>(read: () => Value) => expect.poll(read, { timeout: 10_000, interval: 20 });
const stateOf = async (app: TestApp) => (await app.call('podping.status', {})).listening;
const titles = (app: TestApp) => app.services.db.column('SELECT title FROM episodes ORDER BY row');
const urls = (app: TestApp) => app.services.db.column('SELECT url FROM shows ORDER BY rowid');

async function listenWith(app: TestApp, settings: InputOf<'settings.update'>) {
  const usual = { podping_listen: true, podping_cooldown_seconds: 1, auto_refresh: false };
  await app.call('settings.update', { ...usual, ...settings });
  await soon(() => stateOf(app)).toMatchObject({ phase: 'listening' });
}

async function subscribed(tags = '') {
  const server = await feedServer();
  const notices: Notice[] = [];
  const app = openTestApp({ resident: true, host: { notify: (notice) => notices.push(notice) } });
  const url = serveShow(server, 'Tides', ['One'], tags);
  await app.call('shows.subscribe', { urls: [url] });
  return { app, server, url, notices };
}

async function onLivewire(tags = '', settings = {}) {
  const library = await subscribed(tags);
  const relay = await startLivewire();
  onTestFinished(relay.close);
  const source = { podping_source: 'livewire', podping_livewire_url: relay.url } as const;
  await listenWith(library.app, { ...source, ...settings });
  return { ...library, relay };
}

describe('Hive', () => {
  test('accepts pings only from followed accounts, and skips nodes that fail', async () => {
    const { app, server, url } = await subscribed();
    const chain = hiveChain([...Array.from({ length: 1000 }, (_, n) => `a${n}`), 'second.page']);
    const podping_hive_nodes = [
      server.route('/busy', (_request, response) => response.writeHead(429).end()),
      server.route('/cut', (request) => request.socket.destroy()),
      server.route('/page', (_request, response) => response.end('<html>')),
      chain.node(server),
    ];
    await listenWith(app, { podping_hive_nodes });
    serveShow(server, 'Tides', ['Two', 'One']);
    chain.post('{not json', 'second.page');
    chain.post(payload([url]), 'stranger');
    await soon(() => stateOf(app)).toMatchObject({ heard: 1, matched: 0, block: chain.head });
    chain.post({ version: '0.2', reason: 'feed_update', urls: [url] }, 'second.page', 'podping');
    await soon(() => titles(app)).toEqual(['One', 'Two']);
    expect(server.requestsFor('/busy')).toHaveLength(1);
  });

  test('resumes from the stored block, but from no more than four hours back', async () => {
    const { app, server, url } = await subscribed();
    const chain = hiveChain();
    await listenWith(app, { podping_hive_nodes: [chain.node(server)] });
    await app.close();
    serveShow(server, 'Tides', ['Two', 'One']);
    chain.head += 70;
    chain.post(payload([url]));
    chain.asked.length = 0;
    const again = openTestApp({ home: app.home, resident: true });
    await soon(() => titles(again)).toEqual(['One', 'Two']);
    expect(chain.asked).toEqual([10_001, 10_051]);
    await again.close();

    chain.head = 900_000;
    openTestApp({ home: app.home, resident: true });
    await soon(() => chain.asked[2]).toBe(900_000 - 4799);
  });
});

test('nothing is contacted until listening is on, or after it is off', async () => {
  const { app, relay } = await onLivewire();
  await app.call('settings.update', { podping_listen: false });
  await soon(relay.listeners).toBe(0);
  await soon(() => stateOf(app)).toMatchObject({ phase: 'off' });
  expect((await openTestApp().call('settings.get', {})).podping_listen).toBe(false);
});

test('Livewire: comes back after a drop and a 429, and reads both frame versions', async () => {
  const { app, server, url, relay } = await onLivewire();
  relay.refusals = 1;
  relay.drop();
  await soon(async () => (await stateOf(app)).error).toContain('429');
  await soon(() => stateOf(app)).toMatchObject({ phase: 'listening', error: null });
  serveShow(server, 'Tides', ['Two', 'One']);
  relay.sendFrame('not json');
  relay.sendFrame(JSON.stringify({ t: 'other', p: [{ a: 'a', p: payload([url]) }] }));
  relay.send(payload([`${server.origin}/unknown.xml`]));
  const secure = url.replace('http:', 'https:');
  relay.sendFrame(JSON.stringify({ t: 'podping', v: 1, p: [{ a: 'a', p: { urls: [secure] } }] }));
  await soon(() => titles(app)).toEqual(['One', 'Two']);
  expect(await stateOf(app)).toMatchObject({ heard: 2, matched: 1 });
  expect(server.requestsFor('/unknown.xml')).toEqual([]);
});

test('gossip: drops a wrong signature, and survives a cut and an endless event', async () => {
  const { app, server, url } = await subscribed();
  const gossip = gossipListener(server);
  await listenWith(app, { podping_source: 'gossip', podping_gossip_url: gossip.url });
  gossip.write('event: podping\ndata: {"iris":');
  gossip.drop();
  await soon(() => stateOf(app)).toMatchObject({ phase: 'retrying' });
  await soon(() => stateOf(app)).toMatchObject({ phase: 'listening' });
  gossip.write(`data: ${'x'.repeat(1_100_000)}`);
  await soon(async () => (await stateOf(app)).error).toContain('more than 1 MB');
  await soon(() => stateOf(app)).toMatchObject({ phase: 'listening' });
  serveShow(server, 'Tides', ['Two', 'One']);
  gossip.send(payload([url]), 'INVALID');
  gossip.send(payload([url]));
  await soon(() => titles(app)).toEqual(['One', 'Two']);
  expect(await stateOf(app)).toMatchObject({ heard: 1 });
});

test('a burst of pings costs one fetch now, and one after the cooldown', async () => {
  const { app, server, url, relay } = await onLivewire('', { podping_cooldown_seconds: 3600 });
  serveShow(server, 'Tides', ['Two', 'One']);
  for (let n = 0; n < 20; n += 1) relay.send(payload([url]));
  await soon(() => titles(app)).toEqual(['One', 'Two']);
  await soon(() => stateOf(app)).toMatchObject({ matched: 20 });
  await app.close();
  expect(server.requestsFor('/Tides.xml')).toHaveLength(2);

  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const cooldown = new Cooldown();
  const ran: number[] = [];
  for (const n of [1, 2, 3]) cooldown.run('show', 60_000, async () => void ran.push(n));
  await vi.advanceTimersByTimeAsync(59_999);
  expect(ran).toEqual([1]);
  await vi.advanceTimersByTimeAsync(600_000);
  expect(ran).toEqual([1, 3]);
});

test.each([
  ['usesPodping="false"', '<podcast:podping usesPodping="false"/>', 'trusted', 0],
  ['an empty podping tag', '<podcast:podping/>', 'trusted', 1],
  ['a sender who is not trusted', '', 'stranger', 0],
  ['a trusted sender whom the feed does not name', OWNED, 'trusted', 0],
  ['a sender whom only the feed names', OWNED, 'owner', 1],
])('honours %s', async (_name, tags, sender, matched) => {
  const { app, url, relay } = await onLivewire(tags, { podping_trusted_accounts: ['@Trusted'] });
  relay.send(payload([url]), sender);
  await soon(() => stateOf(app)).toMatchObject({ heard: 1, matched });
});

test('live and liveEnd notify once each, even when the feed lags behind the ping', async () => {
  const { app, server, url, relay, notices } = await onLivewire(liveItem('pending'));
  relay.send(payload([url], 'live'));
  await soon(() => server.requestsFor('/Tides.xml')).toHaveLength(2);
  expect(await app.call('listening.live', {})).toEqual([]);
  serveShow(server, 'Tides', ['One'], liveItem('live'));
  await soon(() => app.call('listening.live', {})).toHaveLength(1);
  relay.send(payload([url], 'live'));
  await soon(() => server.requestsFor('/Tides.xml')).toHaveLength(4);
  serveShow(server, 'Tides', ['One'], liveItem('ended'));
  relay.send(payload([url], 'liveEnd'));
  await soon(() => notices).toMatchObject([
    { title: 'Live now: Tides', body: 'Call-in' },
    { title: 'Tides is off the air' },
  ]);
  expect(await app.call('listening.live', {})).toEqual([]);
});

describe('newIRI', () => {
  test('moves a show when its own account asks and the guid is the same', async () => {
    const { app, server, relay, notices } = await onLivewire(OWNED);
    const moved = serveShow(server, 'Moved', ['Two', 'One'], OWNED);
    relay.send(moveTo(moved), 'owner');
    await soon(() => notices).toMatchObject([{ title: 'Tides has moved' }]);
    expect([urls(app), titles(app)]).toEqual([[moved], ['One', 'Two']]);
  });

  test.each([
    ['the feed names no account', GUID, 'owner'],
    ['the feed names another account', OWNED, 'podping.aaa'],
  ])('fetches nothing when %s', async (_name, tags, sender) => {
    const { app, server, relay } = await onLivewire(tags);
    relay.send(moveTo(serveShow(server, 'Moved', ['One'], OWNED)), sender);
    await soon(() => stateOf(app)).toMatchObject({ heard: 1, matched: 0 });
    expect(server.requestsFor('/Moved.xml')).toEqual([]);
  });

  test.each([
    ['another guid', OWNED.replace('917393e3', '00000000'), '127.0.0.1', 'another podcast:guid'],
    ['a private host that is not its own', OWNED, 'localhost', 'private or loopback'],
    ['no guid', '', '127.0.0.1', 'another podcast:guid'],
  ])('stays when the new URL has %s', async (_name, tags, host, problem) => {
    const { app, server, url, relay } = await onLivewire(OWNED);
    const log = vi.spyOn(app.services, 'log');
    const target = serveShow(server, 'Moved', ['Fake'], tags).replace('127.0.0.1', host);
    relay.send(moveTo(target), 'owner');
    await soon(() => String(log.mock.lastCall?.[1])).toContain(problem);
    expect([urls(app), titles(app)]).toEqual([[url], ['One']]);
  });
});

test('the wait doubles up to two minutes, and Retry-After can lengthen it', () => {
  vi.spyOn(Math, 'random').mockReturnValue(1);
  onTestFinished(() => void vi.restoreAllMocks());
  expect([1, 2, 3, 2000].map((n) => backOff(n, null))).toEqual([500, 1000, 2000, 120_000]);
  expect(backOff(1, new HttpError(new URL('http://localhost'), 429, 7000))).toBe(7000);
});
