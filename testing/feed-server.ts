import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { createServer as createHttpsServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { escapeUTF8 } from 'entities';
import { mp3 } from './audio.ts';

export type Route = (request: IncomingMessage, response: ServerResponse) => void;

export interface TestEpisode {
  title: string;
  guid?: string;
  number?: number;
  /** ISO 8601. By default a day after the previous episode, from 1 May 2026. */
  date?: string;
  notes?: string;
  type?: 'trailer' | 'bonus';
  audio?: Buffer;
}

export interface TestShow {
  title: string;
  slug?: string;
  author?: string;
  language?: string;
  cover?: Buffer;
  /** Oldest first. */
  episodes: TestEpisode[];
}

/** Serves bytes as a good host does, with an ETag, Range and If-Range. */
export function staticRoute(content: Buffer | string, type = 'application/octet-stream'): Route {
  const body = Buffer.from(content);
  const etag = `"${createHash('sha256').update(body).digest('hex').slice(0, 16)}"`;
  return ({ headers }, response) => {
    response.setHeader('content-type', type).setHeader('etag', etag);
    if (headers['if-none-match'] === etag) return void response.writeHead(304).end();
    const start = Number(/^bytes=(\d+)-$/.exec(headers.range ?? '')?.[1] ?? Number.NaN);
    if (Number.isNaN(start) || (headers['if-range'] ?? etag) !== etag)
      return void response.end(body);
    if (start >= body.length) {
      return void response.writeHead(416, { 'content-range': `bytes */${body.length}` }).end();
    }
    response.statusCode = 206;
    response.setHeader('content-range', `bytes ${start}-${body.length - 1}/${body.length}`);
    response.end(body.subarray(start));
  };
}

export type FeedServer = Awaited<ReturnType<typeof startFeedServer>>;

/** A podcast host on loopback. With a key and certificate in `pem`, it speaks https. */
export async function startFeedServer(pem?: string) {
  const routes = new Map<string, Route>();
  const requests: IncomingMessage[] = [];
  const answer: Route = (request, response) => {
    requests.push(request);
    const route = routes.get(request.url?.split('?')[0] ?? '');
    if (route) route(request, response);
    else response.writeHead(404).end('Not found');
  };
  const server = pem ? createHttpsServer({ key: pem, cert: pem }, answer) : createServer(answer);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `${pem ? 'https' : 'http'}://127.0.0.1:${(server.address() as AddressInfo).port}`;

  /** Returns the route's address. */
  function route(path: string, handler: Route) {
    routes.set(path, handler);
    return origin + path;
  }

  /** Publishes or replaces `/<slug>/feed.xml`, with audio at `/<slug>/<n>.mp3` from 1. */
  function publish({ title, slug = 'show', author, language, cover, episodes }: TestShow) {
    const tag = (name: string, value?: string | number) =>
      value === undefined ? '' : `<${name}>${escapeUTF8(String(value))}</${name}>`;
    const items = episodes.map((episode, index) => {
      const audio = episode.audio ?? mp3(`${slug}/${index}`);
      const url = route(`/${slug}/${index + 1}.mp3`, staticRoute(audio, 'audio/mpeg'));
      const date = new Date(episode.date ?? Date.UTC(2026, 4, 1 + index, 12));
      return `<item>${tag('title', episode.title)}${tag('guid', episode.guid ?? `${slug}-${index + 1}`)}
        ${tag('pubDate', date.toUTCString())}${tag('itunes:episode', episode.number)}
        ${tag('itunes:episodeType', episode.type)}${tag('description', episode.notes)}${tag('itunes:duration', 1800 + index * 60)}
        <enclosure url="${url}" length="${audio.length}" type="audio/mpeg"/></item>`;
    });
    const image = cover
      ? `<itunes:image href="${route(`/${slug}/cover`, staticRoute(cover))}"/>`
      : '';
    const xml = `<?xml version="1.0" encoding="UTF-8"?>
      <rss version="2.0" xmlns:itunes="http://www.itunes.com/dtds/podcast-1.0.dtd"><channel>
      ${tag('title', title)}${tag('itunes:author', author)}${tag('language', language)}${image}${items.toReversed().join('\n')}
      </channel></rss>`;
    return route(`/${slug}/feed.xml`, staticRoute(xml, 'application/rss+xml'));
  }

  return {
    origin,
    route,
    publish,
    requestsFor: (path: string) => requests.filter((request) => request.url === path),
    close: () => server.close().closeAllConnections(),
  };
}
