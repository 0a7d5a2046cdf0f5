import type { Art } from '../../platform/net/art-cache.ts';
import type { Uses } from '../../platform/services.ts';
import { sha256 } from '../../platform/text/digest.ts';
import * as showStore from '../../store/shows.ts';
import { showCredentials } from '../feeds/login.ts';

export async function artOf(
  services: Uses<'db' | 'secrets' | 'art'>,
  kind: 'show' | 'episode',
  id: string,
): Promise<Art | null> {
  const row = showStore.imageOf(services.db, kind, id);
  if (!row?.image_url) return null;
  const credentials = await showCredentials(services, row).catch(() => undefined);
  return services.art.get({ url: row.image_url, credentials });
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
