import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { escapeUTF8 } from 'entities';
import { DAY_MS } from '#shared/numbers.ts';
import { chimesBytes, chimesMp3 } from './chimes.ts';
import { COVERS } from './covers.ts';
import { listeningTags } from './listening.ts';
import { paint } from './paint.ts';
import { DEMO_SHOWS, type DemoShow } from './shows.ts';

/** Marks a URL as the demo's, whatever its port. */
export const DEMO_PATH = '/podferry-demo/';
const NEWEST_DATE = Date.UTC(2026, 4, 29, 12);

export interface DemoServer {
  origin: string;
  feeds: string[];
  close: () => void;
}

/** Hosts the demo's shows on loopback. Everything is made when it is asked for. */
export async function startDemoServer(): Promise<DemoServer> {
  const routes = new Map<string, { type: string; make: () => Buffer | string }>();
  const server = createServer((request, response) => {
    const route = routes.get(request.url ?? '');
    if (route) response.setHeader('content-type', route.type).end(route.make());
    else response.writeHead(404).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

  const feeds = DEMO_SHOWS.map((show, place) => {
    const publish: Publish = (name, type, make) => {
      const route = `${DEMO_PATH}${show.cover}/${name}`;
      routes.set(route, { type, make });
      return origin + route;
    };
    const xml = feedOf(show, place, publish);
    return publish('feed.xml', 'application/rss+xml', () => xml);
  });
  return { origin, feeds, close: () => server.close().closeAllConnections() };
}

/** Returns the URL. */
export type Publish = (name: string, type: string, make: () => Buffer | string) => string;

function feedOf(show: DemoShow, place: number, publish: Publish): string {
  const tag = (name: string, value: string | number): string =>
    `<${name}>${escapeUTF8(String(value))}</${name}>`;
  const items = show.episodes.map(([title, minutes, summary], index) => {
    const number = index + 1;
    const seconds = minutes * 60;
    const audio = publish(`${number}.mp3`, 'audio/mpeg', () =>
      chimesMp3(place * 100 + number, seconds),
    );
    const daysAgo = (show.episodes.length - number) * 7 + place;
    const notes = `<p>${escapeUTF8(summary)}</p><p>This show is <strong>invented for the demo</strong>, and its audio is a generated tune. Things to try:</p><ul><li>Drag this episode onto the player in the sidebar.</li><li>Open the player’s On the device tab, choose Heard up to here, and sync.</li><li>Change the profile's template, and see files renamed in place.</li></ul>`;
    return `<item>
      ${tag('title', title)}${tag('guid', `demo-${show.cover}-${number}`)}${tag('description', notes)}
      ${tag('pubDate', new Date(NEWEST_DATE - daysAgo * DAY_MS).toUTCString())}
      ${tag('itunes:episode', number)}${tag('itunes:duration', seconds)}
      <enclosure url="${audio}" length="${chimesBytes(seconds)}" type="audio/mpeg"/>
      ${listeningTags(title, publish)}
    </item>`;
  });
  const cover = publish('cover.png', 'image/png', () => paint(COVERS[show.cover]));
  return `<?xml version="1.0" encoding="UTF-8"?>
    <rss version="2.0" xmlns:itunes="http://www.itunes.com/dtds/podcast-1.0.dtd" xmlns:podcast="https://podcastindex.org/namespace/1.0"><channel>
      ${tag('title', show.title)}${tag('description', show.description)}
      ${tag('itunes:author', show.author)}<itunes:image href="${cover}"/>
      ${items.toReversed().join('')}
    </channel></rss>`;
}
