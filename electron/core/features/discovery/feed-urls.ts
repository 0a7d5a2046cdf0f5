import type { Database } from '../../platform/db/database.ts';
import { showAt, type ShowRow } from '../../store/shows.ts';

/** Generous: a mistyped URL may contain a secret, and must not be sent off as a search. */
const LOOKS_LIKE_URL =
  /:\/\/|^[^\s/]+\.[^\s/.]+\/\S*$|^(feed|pcast|itpc|podcasts?|rss):[\w-]+\.\w|^[^\s:]+:\S.*@[\w-]+\.\w/i;
const BARE_HOST = /^(localhost|\d+(\.\d+){3}|([\w-]+\.)+[a-z]{2,})(?=(:\d+)?([/?]\S*)?$)/i;

/** `either` is a name with a dot, which may be a site or a title. */
export function kindOfText(text: string): 'url' | 'words' | 'either' {
  if (LOOKS_LIKE_URL.test(text)) return 'url';
  const host = BARE_HOST.exec(text)?.[0];
  if (host === undefined) return 'words';
  return host === text ? 'either' : 'url';
}

/** The same key for every spelling of a feed's URL that directories and pages use. */
export function feedKey(url: string): string {
  return url.replace(/^https?:\/\/(www\.)?/, '').replace(/\/(?=\?|$)/, '');
}

/** Directories often keep a feed's http URL long after it has https. */
export function subscriptionAt(db: Database, url: string): ShowRow | undefined {
  const otherScheme = url.replace(/^https?:/, (scheme) =>
    scheme === 'http:' ? 'https:' : 'http:',
  );
  return [url, otherScheme].map((each) => showAt(db, each)).find((show) => show?.subscribed);
}
