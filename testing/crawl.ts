import { createHash } from 'node:crypto';
import type { ServerResponse } from 'node:http';
import { json } from 'node:stream/consumers';
import Sqlite from 'better-sqlite3';
import { z } from 'zod';
import type { FeedServer, Route } from './feed-server.ts';
import { item, rss } from './feeds.ts';

const TOKEN = 'crawl-secret';

export const guidOf = (title: string) =>
  createHash('md5')
    .update(title)
    .digest('hex')
    .replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');

export const album = (title: string, inside = '', medium = 'music') =>
  rss(`<title>${title}</title><podcast:guid>${guidOf(title)}</podcast:guid>
    <podcast:medium>${medium}</podcast:medium>${inside}${item('One', '<guid>one</guid>')}`);

const [text, whole] = [z.string().nullish(), z.int().nullish()];
const list = (shape: z.ZodRawShape) => z.array(z.strictObject(shape)).optional();
const numbered = (shape: z.ZodRawShape) => list({ position: z.int(), ...shape });
const texts = (names: string) => Object.fromEntries(names.split(' ').map((name) => [name, text]));
const routes = list({
  route_type: z.enum(['node', 'lnaddress', 'wallet', 'keysend']),
  address: z.string(),
  split: z.int(),
  fee: z.boolean(),
  ...texts('recipient_name custom_key custom_value'),
});
const common = {
  title: z.string(),
  explicit: z.boolean(),
  pub_date: whole,
  ...texts('description image_url language author_name'),
  remote_items: numbered({ remote_feed_guid: z.string(), ...texts('remote_feed_url medium') }),
  persons: numbered({ name: z.string(), ...texts('role group_name href img') }),
  entity_ids: numbered({ scheme: z.literal('nostr_npub'), value: z.string() }),
  links: numbered({
    link_type: z.enum(['website', 'web_page', 'self_feed', 'content_stream']),
    url: z.string(),
    extraction_path: z.string(),
  }),
};
const track = {
  ...common,
  ...{ duration_secs: whole, enclosure_bytes: whole, track_number: whole, season: whole },
  ...texts('enclosure_url enclosure_type'),
  payment_routes: routes,
  alternate_enclosures: numbered({
    ...{ url: z.string(), bytes: whole, extraction_path: z.string() },
    ...texts('mime_type rel title'),
  }),
  value_time_splits: list({
    ...{ start_time_secs: z.int(), split: z.int(), duration_secs: whole },
    ...{ remote_feed_guid: z.string(), remote_item_guid: z.string() },
  }),
  transcripts: numbered({ url: z.string(), ...texts('mime_type language rel') }),
};
/** What a stophammer node takes, and nothing besides. */
const ingestRequest = z.strictObject({
  ...{ canonical_url: z.string(), source_url: z.string(), crawl_token: z.string() },
  ...{ http_status: z.int(), content_hash: z.string(), force_reingest: z.boolean() },
  feed_data: z.strictObject({
    feed_guid: z.string(),
    ...common,
    ...texts('itunes_type raw_medium owner_name'),
    feed_payment_routes: routes,
    tracks: list({ track_guid: z.string(), ...track }),
    live_items: list({
      ...{ live_item_guid: z.string(), status: z.string(), content_link: text },
      ...{ start_at: whole, end_at: whole, ...track },
    }),
  }),
});

/** A stophammer node. Each of `faults` answers one request in its place. */
export function ingestNode(server: FeedServer) {
  const posts: z.infer<typeof ingestRequest>[] = [];
  const faults: Route[] = [];
  const hashes = new Map<string, string>();
  function refusal({ feed_data, ...post }: (typeof posts)[number]) {
    if (post.crawl_token !== TOKEN) return '[crawl_token] invalid crawl token';
    if (!post.force_reingest && hashes.get(post.canonical_url) === post.content_hash)
      return '[content_hash] NO_CHANGE';
    if (!('raw_medium' in feed_data) || feed_data.raw_medium !== 'music')
      return '[medium_music] not music';
    hashes.set(post.canonical_url, post.content_hash);
    return null;
  }
  const url = server.route('/ingest/feed', async (request, response) => {
    const fault = faults.shift();
    if (fault) return fault(request, response);
    const { data } = ingestRequest.safeParse(await json(request).catch(() => null));
    if (!data) return void response.writeHead(422).end();
    posts.push(data);
    const reason = refusal(data);
    response.end(JSON.stringify({ accepted: reason === null, no_change: false, reason }));
  });
  const titles = () => posts.map(({ feed_data }) => feed_data.title).sort();
  return { url, token: TOKEN, posts, faults, titles };
}

export interface TestRow {
  id: number;
  url: string;
  title?: string;
  podcastGuid?: string;
  host?: string;
  dead?: number | '';
  description?: string;
}

export function writeSnapshot(file: string, rows: Iterable<TestRow>) {
  const db = new Sqlite(file);
  db.exec(`CREATE TABLE podcasts (id INTEGER PRIMARY KEY, url TEXT NOT NULL UNIQUE,
    title TEXT NOT NULL, podcastGuid TEXT NOT NULL, host TEXT NOT NULL, dead INTEGER,
    description TEXT NOT NULL)`);
  const insert = db.prepare(
    'INSERT INTO podcasts VALUES (:id, :url, :title, :podcastGuid, :host, :dead, :description)',
  );
  db.transaction(() => {
    for (const row of rows)
      insert.run({ title: '', podcastGuid: '', host: '', dead: 0, description: '', ...row });
  })();
  db.close();
  return file;
}

/** A gossip listener: its stream, and its archive in `file`. */
export function gossipListener(server: FeedServer, file: string) {
  const streams = new Set<ServerResponse>();
  const url = server.route('/events', (_request, response) => {
    response.writeHead(200, { 'content-type': 'text/event-stream' }).write(': keep-alive\n\n');
    streams.add(response.on('close', () => streams.delete(response)));
  });
  function sql(statement: string, ...values: unknown[]) {
    const db = new Sqlite(file);
    db.prepare(statement).run(...values);
    db.close();
  }
  sql('CREATE TABLE messages (hash TEXT PRIMARY KEY, payload BLOB, created_at INTEGER)');
  let sent = 0;
  const message = (iris: string[]) => ({
    ...{ version: '1.0', sender: 'ab'.repeat(32), timestamp: 1_800_000_000 + (sent += 1) },
    ...{ medium: 'music', reason: 'update', iris },
  });
  return {
    url,
    message,
    isHeard: () => streams.size > 0,
    dropStreams: () => streams.forEach((stream) => stream.destroy()),
    send(payload: object, sig_status = 'VALID') {
      const data = JSON.stringify({ ...payload, sig_status });
      for (const stream of streams) stream.write(`event: podping\ndata: ${data}\n\n`);
    },
    archive(payload: object, at = Math.floor(Date.now() / 1000), hash?: string) {
      const bytes = Buffer.from(JSON.stringify(payload));
      const name = hash ?? createHash('sha256').update(bytes).digest('hex');
      sql('INSERT INTO messages VALUES (?, ?, ?)', name, bytes, at);
    },
    pruneBefore: (at: number) => sql('DELETE FROM messages WHERE created_at < ?', at),
  };
}
