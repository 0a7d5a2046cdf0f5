import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { WebSocketServer } from 'ws';
import { staticRoute, type FeedServer } from './feed-server.ts';
import { item, rss } from './feeds.ts';

export const payload = (iris: string[], reason = 'update', more = {}) => ({
  version: '1.1',
  medium: 'podcast',
  reason,
  iris,
  ...more,
});

export const liveItem = (status: string) =>
  `<podcast:liveItem status="${status}" start="2026-05-01T06:00:00Z"><title>Call-in</title><guid>call-in</guid>
   <enclosure url="http://127.0.0.1/live.mp3" type="audio/mpeg" length="1"/></podcast:liveItem>`;

/** Serves or replaces the feed `/<title>.xml`. */
export function serveShow(server: FeedServer, title: string, episodes: string[], tags = '') {
  const xml = rss(`<title>${title}</title>${tags}${episodes.map((name) => item(name)).join('')}`);
  return server.route(`/${title}.xml`, staticRoute(xml, 'application/rss+xml'));
}

interface Transaction {
  operations: [string, { id: string; json: string; required_posting_auths: string[] }][];
  signatures: string[];
}

/** A chain, and as many nodes as a test wants in front of it. */
export function hiveChain(followed = ['podping.aaa']) {
  const blocks = new Map<number, object[]>();
  const chain = {
    head: 10_000,
    /** The first block of each range that was asked for. */
    asked: [] as number[],
    broadcasts: [] as Transaction[],
    /** A message refuses the broadcast. */
    refuse: (() => undefined) as (transaction: Transaction) => string | undefined,
    /** Adds a block with one ping, among operations of other kinds. */
    post(content: unknown, account = 'podping.aaa', id = 'pp_podcast_update') {
      const text = typeof content === 'string' ? content : JSON.stringify(content);
      const value = { id, json: text, required_auths: [], required_posting_auths: [account] };
      blocks.set((chain.head += 1), [
        { type: 'vote_operation', value: { voter: 'someone' } },
        { type: 'custom_json_operation', value },
      ]);
    },
    node: (server: FeedServer, path = '/hive') =>
      server.route(path, (request, response) => {
        void json(request).then((body) => {
          const { id, method, params } = body as { id: number; method: string; params: never };
          response.end(JSON.stringify({ jsonrpc: '2.0', id, ...methods[method]!(params) }));
        });
      }),
  };
  const methods: Record<string, (params: never) => object> = {
    'condenser_api.get_dynamic_global_properties': () => ({
      result: {
        head_block_number: chain.head,
        head_block_id: chain.head.toString(16).padStart(8, '0').padEnd(40, 'a'),
        time: '2026-05-01T12:00:00',
      },
    }),
    'condenser_api.get_following': ([, start, , limit]: [string, string, string, number]) => ({
      result: followed
        .slice(followed.indexOf(start) + 1)
        .slice(0, limit)
        .map((following) => ({ follower: 'podping', following, what: ['blog'] })),
    }),
    'block_api.get_block_range'(range: { starting_block_num: number; count: number }) {
      const first = range.starting_block_num;
      chain.asked.push(first);
      const length = Math.min(range.count, chain.head - first + 1);
      const found = Array.from({ length }, (_, at) => ({
        timestamp: '2026-05-01T12:00:00',
        transactions: [{ operations: blocks.get(first + at) ?? [] }],
      }));
      return { result: { blocks: found } };
    },
    'condenser_api.broadcast_transaction'([transaction]: [Transaction]) {
      const message = chain.refuse(transaction);
      if (message) return { error: { code: -32_000, message } };
      chain.broadcasts.push(transaction);
      return { result: {} };
    },
  };
  return chain;
}

export async function startLivewire() {
  const server = createServer();
  const relay = {
    url: '',
    /** Handshakes that are still to be answered with 429. */
    refusals: 0,
    sendFrame: (text: string) => sockets.clients.forEach((socket) => socket.send(text)),
    send(content: unknown, a = 'podping.aaa') {
      const p = [{ a, t: '2026-05-01T12:00:00Z', i: 'pp_podcast_update', p: content }];
      relay.sendFrame(JSON.stringify({ t: 'podping', v: 2, a: 'node', n: 1, o: 9, p }));
    },
    listeners: () => sockets.clients.size,
    drop: () => sockets.clients.forEach((socket) => socket.terminate()),
    close: () => (relay.drop(), void server.close()),
  };
  const sockets = new WebSocketServer({
    server,
    verifyClient: (_client, answer) =>
      relay.refusals-- > 0 ? answer(false, 429, '', { 'Retry-After': '0' }) : answer(true),
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  relay.url = `ws://127.0.0.1:${(server.address() as AddressInfo).port}/ws/podping`;
  return relay;
}

export function gossipListener(server: FeedServer) {
  const streams = new Set<ServerResponse>();
  const write = (text: string) => streams.forEach((stream) => stream.write(text));
  return {
    url: server.route('/events', (_request, response) => {
      response.writeHead(200, { 'content-type': 'text/event-stream' }).write(': hello\n\n');
      streams.add(response.on('close', () => streams.delete(response)));
    }),
    write,
    send(content: object, sig_status = 'VALID') {
      const data = { ...content, sender: '9f3c01ab', timestamp: 1_800_000_000, sig_status };
      write(`event: podping\ndata: ${JSON.stringify(data)}\n\n`);
    },
    drop: () => streams.forEach((stream) => stream.destroy()),
  };
}

export const CLOUD_TOKEN = 'cloud-token';

export function podpingCloud(server: FeedServer) {
  const cloud = {
    pings: [] as Record<string, string>[],
    /** Returns true if it has dealt with the request itself. */
    intercept: (() => false) as (url: string, response: ServerResponse) => unknown,
    url: server.route('/', ({ url = '', headers }, response) => {
      const ping = Object.fromEntries(new URL(url, server.origin).searchParams);
      if (headers.authorization !== CLOUD_TOKEN || !headers['user-agent'])
        return void response.writeHead(401).end();
      if (cloud.intercept(ping.url ?? '', response)) return;
      cloud.pings.push(ping);
      response.end('Success!');
    }),
  };
  return cloud;
}
