import { normaliseFeedUrl } from '../../formats/feeds/url.ts';
import type { Database } from '../../platform/db/database.ts';
import { showAt, type ShowRow } from '../../store/shows.ts';

const APPLE_HOST = /^([\w-]+\.)?(podcasts|itunes)\.apple\.com$/;
/** Generous: a mistyped address may hold a secret, and must not be sent off as a search. */
const ADDRESS = /:\/\/|^[^\s/]+\.[^\s/.]+\/\S*$|^(feed|pcast|itpc|podcasts?|rss):[\w-]+\.\w/i;
const BARE_HOST = /^(localhost|\d+(\.\d+){3}|([\w-]+\.)+[a-z]{2,})(?=(:\d+)?([/?]\S*)?$)/i;

/** `either` is a name with a dot, which may be a site or a title. */
export function kindOfText(text: string): 'address' | 'words' | 'either' {
  if (ADDRESS.test(text)) return 'address';
  const host = BARE_HOST.exec(text)?.[0];
  if (host === undefined) return 'words';
  return host === text ? 'either' : 'address';
}

/** The show's number in an Apple Podcasts link. Any `?i=` is an episode's, and is of no use. */
export function appleIdOf(address: string): string | null {
  const text = normaliseFeedUrl(address);
  if (!URL.canParse(text)) return null;
  const { hostname, pathname, searchParams } = new URL(text);
  const isPodcast = /\/(view)?podcast(\/|$)|^(\/\w\w)?\/id\d+$/i.test(pathname);
  if (!APPLE_HOST.test(hostname) || !isPodcast) return null;
  const id = /\/(?:id)?(\d+)\/?$/.exec(pathname)?.[1] ?? searchParams.get('id') ?? '';
  return /^\d+$/.test(id) ? id : null;
}

/** Equal for the spellings under which directories and pages list one feed. */
export function feedKey(url: string): string {
  return url.replace(/^https?:\/\/(www\.)?/, '').replace(/\/(?=\?|$)/, '');
}

/** Directories often keep a feed's http address long after it has https. */
export function subscriptionAt(db: Database, url: string): ShowRow | undefined {
  const twin = url.replace(/^https?:/, (scheme) => (scheme === 'http:' ? 'https:' : 'http:'));
  return [url, twin].map((each) => showAt(db, each)).find((show) => show?.subscribed);
}
