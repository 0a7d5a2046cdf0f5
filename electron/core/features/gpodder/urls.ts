import { unescape } from 'node:querystring';
import { normaliseFeedUrl } from '../../formats/feeds/url.ts';
import { splitLogin } from '../feeds/login.ts';

/** Each upload can add a layer of escapes, and a few is all that happens. */
const MAX_LAYERS = 5;

/** Keeps the server's spelling, except that no password goes into the library. */
export function withoutLogin(given: string): string {
  const { url, credentials } = splitLogin(given);
  return credentials ? url : given;
}

/** The same for a URL and for what gpodder.net rewrites it to, and for http and https. */
export function urlKey(url: string): string {
  let key = normaliseFeedUrl(withoutLogin(url)).replace(/^https?:|\?$/g, '');
  for (let layer = 0; layer < MAX_LAYERS && key.includes('%'); layer += 1) key = unescape(key);
  return key.replaceAll('+', ' ');
}

const queryOf = (url: string): string => /\?([^#]*)/.exec(url)?.[1] ?? '';

/**
 * gpodder.net escapes a query each time that it gets one, even one that is escaped already.
 * Returns the URL from which it would have made this one, or this one if there is none.
 */
export function beforeRewrite(url: string): string {
  const query = queryOf(url);
  const isRewritten = /^[\w.~:&=+%-]+$/.test(query) && !/%(?![0-9A-F]{2})|%(26|3A|3D)/.test(query);
  if (!isRewritten) return url;
  return url.replace(`?${query}`, () => `?${unescape(query.replaceAll('+', ' '))}`);
}

/** The spellings of a listed feed to try. An escaped escape is nearly always the server's doing. */
export function feedSpellings(listed: string): string[] {
  const spellings = [...new Set([listed, beforeRewrite(listed)])];
  return /%25[0-9a-f]{2}/i.test(queryOf(listed)) ? spellings.reverse() : spellings;
}

/** What to call a feed in an upload, so that the server files it under `listed`. */
export function spellingToSend(listed: string, own: string | null): string {
  const original = beforeRewrite(listed);
  return own !== null && queryOf(own) === queryOf(original) ? original : listed;
}
