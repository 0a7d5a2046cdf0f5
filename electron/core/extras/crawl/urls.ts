import { normaliseFeedUrl } from '../../formats/feeds/url.ts';

const MAX_ADDRESS_LENGTH = 8000;
/** A comma or a space inside an address stays: only one before the next address divides. */
const SEPARATOR = /[\r\n]+|[\s,;]+(?=["']?[a-z]+:\/\/)/i;

/** The addresses in a list as people write it, each once. `#` starts a comment. */
export function parseUrlList(text: string): string[] {
  const entries = text
    .replace(/(^|[^\S\r\n])#.*/gm, '')
    .split(SEPARATOR)
    .map((entry) => entry.replace(/^[\s"',;]+|[\s"',;]+$/g, ''))
    .filter((entry) => entry !== '');
  return [...new Set(entries.map(normaliseFeedUrl))];
}

/** Takes the hosts in turns, so that the delay at one holds up no other. */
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

/** As it is remembered and printed: never with a password. */
export function shownAddress(address: string): string {
  return normaliseFeedUrl(address.slice(0, MAX_ADDRESS_LENGTH)).replace(/^(\w+:\/\/)[^/]*@/, '$1');
}

/** Why an address is not even tried, or null. */
export function addressProblem(address: string): string | null {
  if (address.length > MAX_ADDRESS_LENGTH)
    return `The address is longer than ${MAX_ADDRESS_LENGTH} characters.`;
  const hasLogin = /^\w+:\/\/[^/]*@/.test(normaliseFeedUrl(address));
  return hasLogin ? 'The address holds a login, and private feeds are not crawled.' : null;
}
