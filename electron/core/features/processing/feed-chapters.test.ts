import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { once } from 'node:events';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { openTestApp } from '#testing/core.ts';
import { listen, openProcessor, sound } from '#testing/sound.ts';

const SPLIT = { split: 'chapters' };
const CHAPTERS = [
  { startTime: 2, title: 'Talk' },
  { startTime: 3, toc: false },
  { startTime: 900, title: 'Beyond the end' },
];

async function episodeWith(tags: (origin: string) => string) {
  const server = createServer(({ url }, response) => {
    if (url === '/chapters') return response.end(JSON.stringify({ chapters: CHAPTERS }));
    if (url !== '/feed') return response.writeHead(404).end();
    return response.end(`<rss xmlns:psc="http://podlove.org/simple-chapters"
      xmlns:podcast="https://podcastindex.org/namespace/1.0"><channel><title>Show</title><item>
      <title>One</title><enclosure url="${origin}/a.mp3"/>${tags(origin)}</item></channel></rss>`);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const goOffline = () => server.close().closeAllConnections();
  onTestFinished(goOffline);
  const app = await openProcessor();
  await app.call('shows.subscribe', { urls: [`${origin}/feed`] });
  const { id } = (await app.call('episodes.list', {})).items[0]!;
  return { ...app, id, goOffline, file: sound('a.mp3', { seconds: 5 }) };
}

test('splits at Podlove chapters', async () => {
  const { all, file, id } = await episodeWith(
    () =>
      `<psc:chapters><psc:chapter start="0" title="A"/><psc:chapter start="00:03" title="B"/></psc:chapters>`,
  );
  const parts = await all(file, SPLIT, id);
  expect(parts.map((part) => Math.round(listen(part.file).seconds))).toEqual([3, 2]);
});

test('JSON chapters are kept once rendered, so the split holds offline', async () => {
  const { all, describe, file, id, cache, home, goOffline } = await episodeWith(
    (origin) => `<podcast:chapters url="${origin}/chapters" type="application/json+chapters"/>`,
  );
  expect(await describe(file, SPLIT, id)).toHaveLength(2);
  expect(existsSync(path.join(cache, 'chapters'))).toBe(false);
  const parts = await all(file, SPLIT, id);
  expect(parts.map((part) => listen(part.file).tag('title'))).toEqual([
    'Why? AC/DC: live 1/2',
    'Why? AC/DC: live - Talk',
  ]);
  goOffline();
  const later = await openProcessor({}, openTestApp({ home }));
  const offline = (await later.describe(file, SPLIT, id))!;
  expect(offline.map(({ processing }) => processing().recipe)).toEqual(
    parts.map(({ processing }) => processing().recipe),
  );
});

test('an episode whose chapters cannot be loaded is not split', async () => {
  const { describe, file, id } = await episodeWith(
    (origin) => `<podcast:chapters url="${origin}/gone" type="application/json+chapters"/>`,
  );
  expect(await describe(file, SPLIT, id)).toBeNull();
});
