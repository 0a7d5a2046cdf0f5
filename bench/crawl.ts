import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { album, writeSnapshot, type TestRow } from '#testing/crawl.ts';
import { item } from '#testing/feeds.ts';
import type { Figure, Suite } from './figure.ts';
import { check, peakOf, type Variables } from './programs.ts';

const [DRY_ROWS, FETCHED_FEEDS] = [1_000_000, 10_000];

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

export const crawl: Suite = async ({ folder }) => {
  const server = createServer((request, response) => {
    if (request.method === 'POST')
      request.resume().on('end', () => response.end('{"accepted":true}'));
    else response.end(feed(Number(request.url?.slice(1))));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const snapshot = (count: number): string =>
    writeSnapshot(path.join(folder, `${count}.db`), rows(origin, count));
  async function measure(
    name: string,
    flags: string[],
    summary: string,
    variables: Variables = { INGEST_URL: '', CRAWL_TOKEN: '' },
  ): Promise<Figure> {
    const files = [
      '--state',
      path.join(folder, `${name}.state`),
      '--skip-db',
      path.join(folder, `${name}.skip`),
    ];
    const { megabytes, stdout } = await peakOf(
      folder,
      ['crawl', 'import', ...files, ...flags],
      variables,
    );
    check(name, stdout.trim().split('\n').at(-1), summary);
    return { name, value: megabytes, unit: 'MB', target: { atMost: 300 } };
  }
  try {
    const fetched = ['--db', snapshot(FETCHED_FEEDS), '--allow-private', '--cursor', '0'];
    return [
      await measure(
        'Dry crawl of 1,000,000 rows',
        ['--db', snapshot(DRY_ROWS), '--dry-run'],
        '1,000,000 feeds would be crawled.',
      ),
      await measure('10,000 feeds into the directory', fetched, '10,000 accepted.'),
      await measure('10,000 feeds to a node', fetched, '10,000 accepted.', {
        INGEST_URL: `${origin}/ingest/feed`,
        CRAWL_TOKEN: 'bench',
      }),
    ];
  } finally {
    server.close().closeAllConnections();
  }
};
