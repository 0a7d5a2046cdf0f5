import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { expect } from '@playwright/test';
import { album, gossipListener, ingestNode, writeSnapshot } from '#testing/crawl.ts';
import { inTurn, stallsAfter } from '#testing/faulty-routes.ts';
import { staticRoute } from '#testing/feed-server.ts';
import { filesIn } from '#testing/folders.ts';
import { signalsSkipReason } from '#testing/requirements.ts';
import { skipFor } from '../support/skip.ts';
import { LAUNCHER, test as base } from './podferry.ts';

function crawlIn(cwd: string, env: NodeJS.ProcessEnv, words: string[], input = '') {
  const child = spawn(process.execPath, [LAUNCHER, 'crawl', ...words], { cwd, env });
  child.stdin.end(input);
  const ended = Promise.all([once(child, 'close'), text(child.stdout), text(child.stderr)]).then(
    ([[status], stdout, stderr]) => ({ status, stdout, stderr }),
  );
  return Object.assign(ended, { kill: (signal: NodeJS.Signals) => (child.kill(signal), ended) });
}

const test = base.extend<{
  node: ReturnType<typeof ingestNode>;
  serve: (title: string) => string;
  crawl: (words: string[], variables?: object, input?: string) => ReturnType<typeof crawlIn>;
}>({
  node: ({ server }, provide) => provide(ingestNode(server)),
  serve: ({ server }, provide) =>
    provide((title) => server.route(`/${title}`, staticRoute(album(title)))),
  crawl: ({ folder, podferry, node }, provide) => {
    const env = {
      ...podferry.env,
      INGEST_URL: node.url,
      CRAWL_TOKEN: node.token,
      HOST_DELAY_MS: '0',
    };
    return provide((words, variables, input) =>
      crawlIn(folder, { ...env, ...variables }, words, input),
    );
  },
});

test('feed takes its addresses in four ways, and lists what failed', async ({
  crawl,
  serve,
  node,
  folder,
  server,
}) => {
  const failed = path.join(folder, 'failed_feeds.txt');
  const late = `${server.origin}/Late`;
  writeFileSync(
    path.join(folder, 'list.txt'),
    `\uFEFF# mine\r\n${serve('B')}\r\n${late}\r\n`,
    'utf16le',
  );
  const first = await crawl(['feed', serve('A'), 'list.txt', '--json'], { CONCURRENCY: '' });
  expect(first.status).toBe(1);
  expect(JSON.parse(first.stdout)).toMatchObject({ accepted: 2, errors: [{ url: late }] });
  expect(readFileSync(failed, 'utf8')).toBe(`${late}\n`);
  expect((await crawl(['feed'], {}, serve('Late'))).stdout).toBe(`accepted ${late}\n1 accepted.\n`);
  expect(readFileSync(failed, 'utf8')).toBe('');
  await crawl(['feed'], { FEED_URLS: `${serve('A')},${serve('C')}`, FORCE_REINGEST: '0' });
  await crawl(['--force', 'feed', serve('B')]);
  await crawl(['feed', serve('C')], { FORCE_REINGEST: '1' });
  expect(node.titles()).toEqual(['A', 'B', 'B', 'C', 'C', 'Late']);
});

test('wrong usage is named', async ({ crawl, serve }) => {
  for (const [words, variables, problem] of [
    [['feed', serve('A')], { CRAWL_TOKEN: '' }, 'CRAWL_TOKEN'],
    [['feed', serve('A')], { CONCURRENCY: '0' }, 'CONCURRENCY'],
    [['feed'], {}, 'give URLs'],
  ] as const) {
    const usage = { status: 2, stderr: expect.stringContaining(problem) };
    expect(await crawl([...words], variables)).toMatchObject(usage);
  }
});

test('an import killed in mid-batch loses no feed and repeats none', async ({
  crawl,
  serve,
  node,
  folder,
  server,
}) => {
  const xml = Buffer.from(album('E'));
  const stuck = server.route('/E', inTurn(stallsAfter(9, xml), staticRoute(xml)));
  const urls = [...['A', 'B', 'C', 'D'].map(serve), stuck, serve('F')];
  writeSnapshot(
    path.join(folder, 'podcastindex_feeds.db'),
    urls.map((url, at) => ({ id: 5_000_000 + at, url })),
  );
  const audit = ['--audit-output', 'stored-feeds.ndjson', '--audit-replace'];
  const words = ['import', '--allow-private', '--batch', '3', ...audit];
  const variables = { CONCURRENCY: '1', PODCASTINDEX_DB_URL: `${server.origin}/unused.tgz` };
  const killed = crawl(words, variables);
  await expect.poll(() => server.requestsFor('/E')).toHaveLength(1);
  await killed.kill('SIGKILL');

  expect((await crawl(words, variables)).stdout).toContain('2 accepted, 1 unchanged.');
  expect(node.titles()).toEqual(['A', 'B', 'C', 'D', 'E', 'F']);
  expect(server.requestsFor('/A')).toHaveLength(1);
  expect((await crawl(['ndjson', '--reset'])).stdout).toContain('6 unchanged.');
  expect(filesIn(folder).filter((name) => name.endsWith('.db'))).toEqual([
    'feed_skip.db',
    'import_state.db',
    'ndjson_state.db',
    'podcastindex_feeds.db',
  ]);
});

test('gossip fills the directory across a kill, and stops cleanly', async ({
  crawl,
  serve,
  folder,
  server,
  podferry,
}) => {
  skipFor(signalsSkipReason());
  const listener = gossipListener(server, path.join(folder, 'archive.db'));
  const xml = Buffer.from(album('Tides live'));
  const stuck = server.route('/live', inTurn(stallsAfter(9, xml), staticRoute(xml)));
  const words = [
    'gossip',
    '--sse-url',
    listener.url,
    '--archive-db',
    'archive.db',
    '--allow-private',
  ];
  const local = { INGEST_URL: '', CRAWL_TOKEN: '' };
  const killed = crawl(words, local);
  await expect.poll(listener.isHeard).toBe(true);
  listener.send(listener.message([stuck]));
  await expect.poll(() => server.requestsFor('/live')).toHaveLength(1);
  await killed.kill('SIGKILL');
  listener.archive(listener.message([serve('Tides')]));

  const settings = { apple_podcasts_url: '', podcast_index_url: '' };
  writeFileSync(path.join(folder, 'home', 'config.json'), JSON.stringify(settings));
  const second = crawl(words, local);
  // Each look starts a process, which takes many seconds on a busy machine.
  await expect
    .poll(() => podferry.value('find', 'tides'), { timeout: 60_000 })
    .toMatchObject([{}, {}]);
  expect(await second.kill('SIGTERM')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('2 accepted.'),
  });
});
