import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setTimeout } from 'node:timers/promises';
import { mp3 } from '#testing/audio.ts';
import { feedText } from './feed-text.ts';

const HOSTS = 20;

export interface Offer {
  /** Of each show. Raising it publishes more. */
  episodes: number;
  delayMs?: number;
  /** By default a short silent MP3. */
  audio?: (name: string) => Iterable<Buffer>;
}

export interface Hosts {
  feedUrl: (show: number) => string;
  /** Also makes the feeds, so that serving them costs little. Returns their bytes. */
  writeOpml: (file: string, shows: number) => number;
}

/** Podcast hosts at twenty loopback addresses, with ETags. */
export async function withHosts<Value>(
  offer: Offer,
  work: (hosts: Hosts) => Promise<Value>,
): Promise<Value> {
  const origins: string[] = [];
  const feeds = new Map<number, { episodes: number; body: Buffer }>();
  const originOf = (show: number): string => origins[show % HOSTS] ?? '';
  function feed(show: number): Buffer {
    const { episodes } = offer;
    const known = feeds.get(show);
    const body =
      known?.episodes === episodes
        ? known.body
        : Buffer.from(feedText(originOf(show), show, episodes));
    feeds.set(show, { episodes, body });
    return body;
  }
  async function start(index: number): Promise<Server> {
    const server = createServer(({ url = '', headers }, response) => {
      void setTimeout(offer.delayMs ?? 0).then(async () => {
        const [show, etag] = [/^\/(\d+)\.xml$/.exec(url)?.[1], `"${offer.episodes}"`];
        if (url.startsWith('/audio/'))
          await pipeline(
            Readable.from(offer.audio?.(url) ?? [mp3(url)]),
            response.setHeader('content-type', 'audio/mpeg'),
          );
        else if (show === undefined) response.writeHead(404).end();
        else if (headers['if-none-match'] === etag) response.writeHead(304, { etag }).end();
        else
          response
            .setHeader('content-type', 'application/rss+xml')
            .setHeader('etag', etag)
            .end(feed(Number(show)));
      });
    });
    await once(server.listen(0, `127.0.0.${index + 1}`), 'listening');
    const { address, port } = server.address() as AddressInfo;
    origins[index] = `http://${address}:${port}`;
    return server;
  }
  const servers = await Promise.all(Array.from({ length: HOSTS }, (_, index) => start(index)));
  const feedUrl = (show: number): string => `${originOf(show)}/${show}.xml`;
  function writeOpml(file: string, count: number): number {
    const shows = Array.from({ length: count }, (_, show) => show);
    const outlines = shows.map(
      (show) => `<outline type="rss" text="Show ${show}" xmlUrl="${feedUrl(show)}"/>`,
    );
    writeFileSync(
      file,
      `<?xml version="1.0"?><opml version="2.0"><head/><body>${outlines.join('\n')}</body></opml>`,
    );
    return shows.reduce((bytes, show) => bytes + feed(show).length, 0);
  }
  try {
    return await work({ feedUrl, writeOpml });
  } finally {
    for (const server of servers) server.close().closeAllConnections();
  }
}
