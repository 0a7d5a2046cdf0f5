import { z } from 'zod';
import type { Share } from '#shared/contract/extras/value.ts';
import { AppError } from '#shared/errors.ts';
import type { HttpClient } from '../../../platform/net/http-client.ts';
import { isLoopback } from '../../../platform/net/url.ts';
import { NODE_KEY, recordProblem } from '../splits/recipients.ts';
import { TtlCache } from '../ttl-cache.ts';
import { fetchLnurl, lnurlTerms, type LnurlTerms } from './lnurl.ts';

export interface KeysendRoute {
  via: 'keysend';
  pubkey: string;
  records: Record<string, string>;
}
export type Route = KeysendRoute | ({ via: 'invoice' } & LnurlTerms);

const record = z
  .object({ customKey: z.union([z.string(), z.int().transform(String)]), customValue: z.string() })
  .refine(({ customKey, customValue }) => recordProblem(customKey, customValue) === null);
const keysendDocument = z.object({
  pubkey: z.string().regex(NODE_KEY),
  customData: z.array(record).max(3).nullish(),
});
type KeysendDocument = z.infer<typeof keysendDocument>;

function wellKnown(address: string, document: 'keysend' | 'lnurlp'): URL {
  const [name, host] = address.toLowerCase().split('@');
  const url = new URL(`https://${host}/.well-known/${document}/${name}`);
  if (isLoopback(url)) url.protocol = 'http:';
  return url;
}

/** Finds how a recipient is paid. A Lightning address's own server is asked, and no one else. */
export class Routes {
  readonly #http: HttpClient;
  readonly #documents = new TtlCache<KeysendDocument>();

  constructor(http: HttpClient) {
    this.#http = http;
  }

  async find(share: Share, canKeysend: boolean, signal: AbortSignal): Promise<Route> {
    const { type, address, customKey, customValue, problem } = share;
    if (problem !== null || address === null)
      throw new AppError('invalid-input', problem ?? 'It has no address.');
    const records = customKey === null || customValue === null ? {} : { [customKey]: customValue };
    if (type === 'node') {
      if (canKeysend) return { via: 'keysend', pubkey: address.toLowerCase(), records };
      throw new AppError(
        'unsupported',
        'This recipient is a node. Connect a wallet that supports keysend to pay it.',
      );
    }
    const document = canKeysend && (await this.#keysendDocument(address, signal));
    if (!document) {
      const terms = await lnurlTerms(this.#http, wellKnown(address, 'lnurlp'), signal);
      return { via: 'invoice', ...terms };
    }
    for (const each of document.customData ?? []) records[each.customKey] = each.customValue;
    return { via: 'keysend', pubkey: document.pubkey.toLowerCase(), records };
  }

  /** Null if there is no valid keysend document. LNURL-pay is then used. */
  #keysendDocument(address: string, signal: AbortSignal): Promise<KeysendDocument | null> {
    const url = wellKnown(address, 'keysend');
    return this.#documents
      .get(url.href, () => fetchLnurl(this.#http, url, keysendDocument, signal))
      .catch(() => null);
  }
}
