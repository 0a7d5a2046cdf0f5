import type { Art, ArtSource } from '../../platform/net/art-cache.ts';
import type { Uses } from '../../platform/services.ts';
import { sha256 } from '../../platform/text/digest.ts';
import * as showStore from '../../store/shows.ts';
import { showCredentials } from '../feeds/login.ts';
import { withFreshUrls } from './refresh/expired-urls.ts';

export async function artOf(
  services: Uses<'db' | 'secrets' | 'art'>,
  kind: 'show' | 'episode',
  id: string,
  onError?: ArtSource['onError'],
): Promise<Art | null> {
  const row = showStore.imageOf(services.db, kind, id);
  if (!row?.image_url) return null;
  const credentials = await showCredentials(services, row).catch(() => undefined);
  return services.art.get({ url: row.image_url, credentials, onError });
}

/** Like `artOf`, and refreshes the show if the image's URL has a query that may be an expired token. */
export async function freshArtOf(
  services: Uses<'db' | 'secrets' | 'events' | 'workers' | 'http' | 'art'>,
  kind: 'show' | 'episode',
  id: string,
): Promise<Art | null> {
  const row = showStore.imageOf(services.db, kind, id);
  if (!row?.image_url?.includes('?')) return artOf(services, kind, id);
  const urls = (): string[] => [showStore.imageOf(services.db, kind, id)?.image_url ?? ''];
  return withFreshUrls(services, { showId: row.id, urls }, async () => {
    const failures: unknown[] = [];
    const art = await artOf(services, kind, id, (error) => failures.push(error));
    if (failures.length > 0) throw failures[0];
    return art;
  }).catch(() => null);
}

/** The URL changes with the image, so that the window may keep what it has loaded. */
export function artUrl(
  kind: 'show' | 'episode',
  id: string,
  imageUrl: string | null,
): string | null {
  if (imageUrl === null) return null;
  const version = sha256(imageUrl, 8);
  return `media/art/${kind}/${id}?v=${version}`;
}
