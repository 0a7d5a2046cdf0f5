import { fileResponse, notFound } from '../../platform/net/file-response.ts';
import type { Services } from '../../platform/services.ts';
import { preferencesOf } from '../../store/listening/preferences.ts';
import { showRow } from '../../store/shows.ts';
import { showCredentials } from '../feeds/login.ts';
import { digestOf, isWebAddress, Offers } from './offers.ts';

const remote = new Offers<{ showId: string; url: string }>(20_000);
const embedded = new Offers<Uint8Array>(100_000_000);

function mayLoad({ config, db }: Services, showId: string): boolean {
  const setting = config.values.remote_images;
  return setting === 'always' || (setting === 'ask' && preferencesOf(db, showId).allowsPictures);
}

/** Gives a show's remote pictures their addresses, as far as the privacy setting allows. */
export class RemotePictures {
  /** Whether one was held back that the user can allow. */
  asks = false;
  readonly #showId: string;
  readonly #allowed: boolean;
  readonly #mayAsk: boolean;

  constructor(services: Services, showId: string) {
    this.#showId = showId;
    this.#allowed = mayLoad(services, showId);
    this.#mayAsk = services.config.values.remote_images === 'ask';
  }

  addressOf(url: string | null | undefined): string | null {
    if (!isWebAddress(url)) return null;
    const showId = this.#showId;
    if (this.#allowed)
      return `media/picture/${remote.add(digestOf(showId + url), { showId, url })}`;
    this.asks = this.#mayAsk;
    return null;
  }
}

/** A picture from inside a downloaded file tells nobody anything, so it needs no consent. */
export function embeddedAddress(bytes: Uint8Array): string {
  return `media/picture/${embedded.add(digestOf(bytes), bytes, bytes.length)}`;
}

export async function servePicture(
  services: Services,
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
  const offer = remote.get(id);
  if (!offer || !mayLoad(services, offer.showId)) return notFound();
  const show = showRow(services.db, offer.showId);
  const credentials = await showCredentials(services, show).catch(() => undefined);
  const art = await services.art.get({ url: offer.url, credentials });
  return art ? fileResponse(art.file, null, { ...headers, 'content-type': art.type }) : notFound();
}
