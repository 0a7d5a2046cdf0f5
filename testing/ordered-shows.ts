import { escapeUTF8 } from 'entities';
import { mp3 } from './audio.ts';
import { staticRoute, type FeedServer } from './feed-server.ts';

export interface Item {
  title: string;
  /** As the feed writes it. */
  date?: string;
  season?: number;
  number?: number;
  frames?: number;
}

/** Publishes the items exactly as they are listed. A title identifies its episode. */
export function publishItems(
  server: FeedServer,
  items: readonly Item[],
  { title = 'Tides', slug = 'tides', serial = false, next = '' } = {},
) {
  const tag = (name: string, value?: string | number) =>
    value === undefined ? '' : `<${name}>${escapeUTF8(String(value))}</${name}>`;
  const listed = items.map((item) => {
    const url = server.route(`/audio/${encodeURIComponent(item.title)}.mp3`, (...exchange) =>
      staticRoute(mp3(item.title, item.frames), 'audio/mpeg')(...exchange),
    );
    return `<item>${tag('title', item.title)}${tag('guid', item.title)}${tag('pubDate', item.date)}
      ${tag('itunes:season', item.season)}${tag('itunes:episode', item.number)}
      <enclosure url="${url}" type="audio/mpeg"/></item>`;
  });
  const xml = `<rss version="2.0" xmlns:itunes="http://www.itunes.com/dtds/podcast-1.0.dtd"
    xmlns:atom="http://www.w3.org/2005/Atom"><channel>${tag('title', title)}
    ${serial ? tag('itunes:type', 'serial') : ''}${next && `<atom:link rel="next" href="${next}"/>`}
    ${listed.join('')}</channel></rss>`;
  return server.route(`/${slug}.xml`, staticRoute(xml, 'application/rss+xml'));
}

export const hoursIn = (hours: number) => new Date(Date.UTC(2026, 0, 1, hours)).toUTCString();

const natural = new Intl.Collator('en', { numeric: true }).compare;
const bytewise = (a: string, b: string) => Buffer.compare(Buffer.from(a), Buffer.from(b));
const SORTS = {
  bytewise,
  lower: (a: string, b: string) => bytewise(a.toLowerCase(), b.toLowerCase()),
  upper: (a: string, b: string) => bytewise(a.toUpperCase(), b.toUpperCase()),
  natural,
};

/** The neighbours that some player would put the other way round. Players go folder by folder. */
export function misordered(paths: readonly string[]) {
  return paths.slice(1).flatMap((path, at) => {
    const [before, after] = [paths[at]!.split('/'), path.split('/')];
    const level = before.findIndex((name, depth) => name !== after[depth]);
    return Object.entries(SORTS)
      .filter(([, compare]) => level === -1 || compare(before[level]!, after[level]!) >= 0)
      .map(([sort]) => `${sort}: ${paths[at]} before ${path}`);
  });
}
