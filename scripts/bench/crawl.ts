import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { album, writeSnapshot, type TestRow } from '#testing/crawl.ts';
import { item } from '#testing/feeds.ts';
import { makeTempFolder, removeFolder } from '#testing/folders.ts';

const LAUNCHER = path.resolve(import.meta.dirname, '../../bin/podferry.cjs');
const [DRY_ROWS, FETCHED_FEEDS] = [1_000_000, 10_000];
/** Runs in the crawl's process. On Linux `maxRSS` starts from the parent's, so the kernel's own mark is read. */
const PEAK_REPORTER = `
  import { existsSync, readFileSync } from 'node:fs';
  import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => {
    const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
    console.error('peak', /VmHWM:\\s*(\\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
  });`;

export interface CrawlFigure {
  name: string;
  seconds: number;
  /** The peak resident memory of the whole process, worker threads included. */
  megabytes: number;
  limitMegabytes: number;
}

/** Runs the built command line over generated snapshots, against a server on loopback. */
export async function benchCrawl(): Promise<CrawlFigure[]> {
  const folder = makeTempFolder();
  const server = createServer((request, response) => {
    if (request.method === 'POST')
      request.resume().on('end', () => response.end('{"accepted":true}'));
    else response.end(feed(Number(request.url?.slice(1))));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const snapshot = (count: number): string =>
    writeSnapshot(path.join(folder, `${count}.db`), rows(origin, count));
  try {
    const dry = ['--db', snapshot(DRY_ROWS), '--dry-run'];
    const fetched = ['--db', snapshot(FETCHED_FEEDS), '--allow-private', '--cursor', '0'];
    const node = { INGEST_URL: `${origin}/ingest/feed`, CRAWL_TOKEN: 'bench' };
    const accepted = '10,000 accepted.';
    return [
      await measure('Dry run of 1,000,000 rows', folder, dry, '1,000,000 feeds would be crawled.'),
      await measure('10,000 feeds into the directory', folder, fetched, accepted),
      await measure('10,000 feeds to a node', folder, fetched, accepted, node),
    ];
  } finally {
    server.close().closeAllConnections();
    removeFolder(folder);
  }
}

function* rows(origin: string, count: number): Generator<TestRow> {
  const description = 'A show about something. '.repeat(8);
  for (let id = 1; id <= count; id += 1)
    yield { id, url: `${origin}/${id}`, title: `Show ${id}`, description };
}

/** 30 episodes in 30 kB, and every hundredth feed 490 in 0.5 MB. */
function feed(id: number): string {
  const notes = `<description>${`Notes on show ${id}, at some length. `.repeat(24)}</description>`;
  const items = Array.from({ length: id % 100 === 0 ? 490 : 30 }, (_, at) =>
    item(`Episode${at}`, `<guid>${id}-${at}</guid>${notes}`),
  );
  return album(`Show ${id}`, notes + items.join(''));
}

async function measure(
  name: string,
  folder: string,
  flags: string[],
  expectedSummary: string,
  variables = { INGEST_URL: '', CRAWL_TOKEN: '' },
): Promise<CrawlFigure> {
  const startedAt = performance.now();
  const reporter = `data:text/javascript,${encodeURIComponent(PEAK_REPORTER)}`;
  const child = spawn(
    process.execPath,
    ['--import', reporter, LAUNCHER, 'crawl', 'import', ...flags],
    {
      cwd: folder,
      env: { ...process.env, ...variables, PODFERRY_HOME: folder, PODFERRY_LOOPBACK_ONLY: '1' },
    },
  );
  let summary = '';
  createInterface(child.stdout).on('line', (line) => (summary = line));
  const [errors] = await Promise.all([text(child.stderr), once(child, 'close')]);
  const kibibytes = /^peak (\d+)/m.exec(errors)?.[1];
  if (summary !== expectedSummary || kibibytes === undefined)
    throw new Error(`${name} ended with "${summary}". ${errors}`);
  return {
    name,
    seconds: Math.round((performance.now() - startedAt) / 100) / 10,
    megabytes: Math.round((Number(kibibytes) * 1024) / 1e6),
    limitMegabytes: 300,
  };
}
