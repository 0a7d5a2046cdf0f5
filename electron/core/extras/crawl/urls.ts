import { normaliseFeedUrl } from '../../formats/feeds/url.ts';

const MAX_URL_LENGTH = 8000;
/** A comma or space separates only when another URL follows it. */
const SEPARATOR = /[\r\n]+|[\s,;]+(?=["']?[a-z]+:\/\/)/i;

/** The distinct URLs in a hand-written list. `#` starts a comment. */
export function parseUrlList(text: string): string[] {
  const entries = text
    .replace(/(^|[^\S\r\n])#.*/gm, '')
    .split(SEPARATOR)
    .map((entry) => entry.replace(/^[\s"',;]+|[\s"',;]+$/g, ''))
    .filter((entry) => entry !== '');
  return [...new Set(entries.map(normaliseFeedUrl))];
}

/** Alternates between hosts, so that one host's delay does not hold up the others. */
export function interleaveHosts<Entry extends { url: string }>(entries: readonly Entry[]): Entry[] {
  const seen = new Map<string, number>();
  return entries
    .map((entry) => {
      const host = entry.url.split('/')[2] ?? '';
      const round = seen.get(host) ?? 0;
      seen.set(host, round + 1);
      return { entry, round };
    })
    .sort((a, b) => a.round - b.round)
    .map(({ entry }) => entry);
}

/** The URL as it is stored and printed, without any password. */
export function displayUrl(url: string): string {
  return normaliseFeedUrl(url.slice(0, MAX_URL_LENGTH)).replace(/^(\w+:\/\/)[^/]*@/, '$1');
}

/** Why a URL is refused without being fetched, or null. */
export function urlProblem(url: string): string | null {
  if (url.length > MAX_URL_LENGTH) return `The URL is longer than ${MAX_URL_LENGTH} characters.`;
  const hasLogin = /^\w+:\/\/[^/]*@/.test(normaliseFeedUrl(url));
  return hasLogin ? 'The URL contains a login, and private feeds are not crawled.' : null;
}
