import { isHttpUrl } from '#shared/http-url.ts';
import { LruMap } from '../../platform/lru-map.ts';
import { fileResponse, notFound } from '../../platform/net/file-response.ts';
import type { Uses } from '../../platform/services.ts';
import { sha256 } from '../../platform/text/digest.ts';
import { preferencesOf } from '../../store/listening/preferences.ts';
import { showRow } from '../../store/shows.ts';
import { showCredentials } from '../feeds/login.ts';

// The window asks for a picture by its id here, so it can never choose what the core fetches.
const remote = new LruMap<{ showId: string; url: string }>(20_000);
const embedded = new LruMap<Uint8Array>(100_000_000);

function canLoadPictures({ config, db }: Uses<'db' | 'config'>, showId: string): boolean {
  const setting = config.values.remote_images;
  return setting === 'always' || (setting === 'ask' && preferencesOf(db, showId).allowsPictures);
}

/** Gives a show's remote pictures their URLs, as far as the privacy setting allows. */
export class RemotePictures {
  /** Whether a picture was blocked that the user can allow. */
  needsConsent = false;
  readonly #showId: string;
  readonly #allowed: boolean;
  readonly #canAsk: boolean;

  constructor(services: Uses<'db' | 'config'>, showId: string) {
    this.#showId = showId;
    this.#allowed = canLoadPictures(services, showId);
    this.#canAsk = services.config.values.remote_images === 'ask';
  }

  urlOf(url: string | null | undefined): string | null {
    if (!isHttpUrl(url)) return null;
    const showId = this.#showId;
    if (this.#allowed)
      return `media/picture/${remote.add(sha256(showId + url, 32), { showId, url })}`;
    this.needsConsent = this.#canAsk;
    return null;
  }
}

/** A picture from inside a downloaded file tells nobody anything, so it needs no consent. */
export function embeddedPictureUrl(bytes: Uint8Array): string {
  return `media/picture/${embedded.add(sha256(bytes, 32), bytes, bytes.length)}`;
}

export async function servePicture(
  services: Uses<'db' | 'config' | 'secrets' | 'art'>,
  id: string,
  headers: Record<string, string>,
): Promise<Response> {
  const bytes = embedded.get(id);
  if (bytes) {
    const { fileTypeFromBuffer } = await import('file-type');
    const type = (await fileTypeFromBuffer(bytes))?.mime ?? '';
    if (!type.startsWith('image/')) return notFound();
    return new Response(Uint8Array.from(bytes), { headers: { ...headers, 'content-type': type } });
  }
  const picture = remote.get(id);
  if (!picture || !canLoadPictures(services, picture.showId)) return notFound();
  const show = showRow(services.db, picture.showId);
  const credentials = await showCredentials(services, show).catch(() => undefined);
  const art = await services.art.get({ url: picture.url, credentials });
  return art ? fileResponse(art.file, null, { ...headers, 'content-type': art.type }) : notFound();
}
