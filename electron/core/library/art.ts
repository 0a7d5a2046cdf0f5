import { credentialsIn, type HttpRequest } from '../net/http-client.ts';
import type { Services } from '../services.ts';
import type { Art } from './art-cache.ts';
import type { ShowRow } from './rows.ts';

type Owner = Pick<ShowRow, 'url' | 'image_url'>;

const SELECT_OWNER = {
  show: 'SELECT url, image_url FROM shows WHERE id = ?',
  episode: `SELECT s.url, e.image_url FROM episodes e JOIN shows s ON s.id = e.show_id WHERE e.id = ?`,
};

/** A private feed's password also opens the covers and audio on its own origin. */
export function showCredentials({ url }: Pick<ShowRow, 'url'>): HttpRequest['credentials'] {
  return url !== null && URL.canParse(url) ? credentialsIn(new URL(url)) : undefined;
}

export async function artOf(
  { db, art }: Services,
  owner: 'show' | 'episode',
  id: string,
): Promise<Art | null> {
  const row = db.get<Owner>(SELECT_OWNER[owner], id);
  return row?.image_url ? art.get({ url: row.image_url, credentials: showCredentials(row) }) : null;
}
