import { Diagnostics } from '#shared/feed/diagnostics.ts';
import { readFeed } from '../electron/core/formats/feeds/read-feed.ts';

const ITUNES = 'xmlns:itunes="http://www.itunes.com/dtds/podcast-1.0.dtd"';
export const PODCAST = 'xmlns:podcast="https://podcastindex.org/namespace/1.0"';
const ATOM = 'xmlns:atom="http://www.w3.org/2005/Atom"';

export const rss = (channel: string, namespaces = `${ITUNES} ${PODCAST} ${ATOM}`) =>
  `<rss version="2.0" ${namespaces}><channel>${channel}</channel></rss>`;

export const item = (title: string, inside = '') =>
  `<item><title>${title}</title>${inside}<enclosure url="https://example.org/${title}.mp3" length="5000" type="audio/mpeg"/></item>`;

/** The feed, with what was reported while reading it. */
export function read(
  document: string | Uint8Array,
  { url = null as string | null, contentType = null as string | null } = {},
) {
  const diagnostics = new Diagnostics();
  const feed = readFeed({ bytes: Buffer.from(document), url, contentType }, diagnostics);
  const found = diagnostics.list();
  return { ...feed, diagnostics: found, codes: found.map(({ code }) => code) };
}
