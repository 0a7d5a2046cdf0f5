import type { Art, ArtCache, ArtSource } from '../../platform/net/art-cache.ts';
import { sha256 } from '../../platform/text/digest.ts';

const MAX_REMEMBERED = 2000;

/** The window names a cover by a key from here, so it can never choose what is fetched. */
const registered = new WeakMap<ArtCache, Map<string, ArtSource>>();

/** The window's URL for the cover of a show that is not in the library. */
export function registerCover(
  cache: ArtCache,
  url: string | null,
  access: Omit<ArtSource, 'url'>,
): string | null {
  if (url === null) return null;
  const sources = registered.get(cache) ?? new Map<string, ArtSource>();
  registered.set(cache, sources);
  const key = sha256(url, 32);
  sources.delete(key);
  sources.set(key, { url, ...access });
  const [oldest = key] = sources.keys();
  if (sources.size > MAX_REMEMBERED) sources.delete(oldest);
  return `media/art/found/${key}`;
}

export async function registeredCover(cache: ArtCache, key: string): Promise<Art | null> {
  const source = registered.get(cache)?.get(key);
  return source ? cache.get(source) : null;
}
