import type { Art } from '../../platform/net/art-cache.ts';
import type { Services } from '../../platform/services.ts';
import * as showStore from '../../store/shows.ts';
import { showCredentials } from '../feeds/login.ts';

export async function artOf(
  services: Services,
  kind: 'show' | 'episode',
  id: string,
): Promise<Art | null> {
  const row = showStore.imageOf(services.db, kind, id);
  if (!row?.image_url) return null;
  const credentials = await showCredentials(services, row).catch(() => undefined);
  return services.art.get({ url: row.image_url, credentials });
}
