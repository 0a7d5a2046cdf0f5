import { normaliseFeedUrl } from '../feeds/url.ts';

const APPLE_HOST = /^([\w-]+\.)?(podcasts|itunes)\.apple\.com$/;

/** The show's number in an Apple Podcasts link. An `?i=` names an episode, and is ignored. */
export function appleIdOf(link: string): string | null {
  const text = normaliseFeedUrl(link);
  if (!URL.canParse(text)) return null;
  const { hostname, pathname, searchParams } = new URL(text);
  const isPodcast = /\/(view)?podcast(\/|$)|^(\/\w\w)?\/id\d+$/i.test(pathname);
  if (!APPLE_HOST.test(hostname) || !isPodcast) return null;
  const id = /\/(?:id)?(\d+)\/?$/.exec(pathname)?.[1] ?? searchParams.get('id') ?? '';
  return /^\d+$/.test(id) ? id : null;
}

/** The store that an Apple Podcasts link names, such as `gb`. */
export function appleCountryOf(link: string): string | undefined {
  return /apple\.com\/([a-z]{2})\//i.exec(link)?.[1];
}
