import type { Art } from '../../platform/net/art-cache.ts';
import type { Services } from '../../platform/services.ts';
import type { ShowRow } from '../../store/shows.ts';
import { showCredentials } from '../feeds/login.ts';

type Owner = Pick<ShowRow, 'id' | 'has_login' | 'image_url'>;

const SELECT_OWNER = {
  show: 'SELECT id, has_login, image_url FROM shows WHERE id = ?',
  episode: `SELECT s.id, s.has_login, e.image_url FROM episodes e JOIN shows s ON s.id = e.show_id WHERE e.id = ?`,
};

export async function artOf(
  services: Services,
  owner: 'show' | 'episode',
  id: string,
): Promise<Art | null> {
  const row = services.db.get<Owner>(SELECT_OWNER[owner], id);
  if (!row?.image_url) return null;
  const credentials = await showCredentials(services, row).catch(() => undefined);
  return services.art.get({ url: row.image_url, credentials });
}
