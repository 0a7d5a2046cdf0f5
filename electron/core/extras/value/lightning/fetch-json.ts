import { AppError } from '#shared/errors.ts';
import type { HttpClient } from '../../../platform/net/http-client.ts';
import { isLoopback } from '../../../platform/net/url.ts';
import { tryJson } from '../../../platform/text/json.ts';

const MAX_BYTES = 1_000_000;
const TIMEOUT_MS = 15_000;

/** Reads the JSON body whatever the HTTP status, because Lightning services put their errors there. */
export async function fetchJson(http: HttpClient, url: URL, signal: AbortSignal): Promise<unknown> {
  const deadline = AbortSignal.timeout(TIMEOUT_MS);
  const response = await http
    .fetch({
      url: url.href,
      maxBytes: MAX_BYTES,
      headers: { accept: 'application/json' },
      allowErrorStatus: true,
      signal: AbortSignal.any([signal, deadline]),
    })
    .catch((error: unknown) => {
      if (!deadline.aborted) throw error;
      throw new AppError('network', `${url.host} took too long to answer.`);
    });
  if (url.protocol === 'https:') requireHttps(new URL(response.url), url);
  const body = tryJson(new TextDecoder().decode(response.body));
  if (body !== undefined) return body;
  throw new AppError('http', `${url.host} answered ${response.status}, and not in JSON.`);
}

/** Without https, an attacker could swap the payee. Only a loopback URL may point to loopback. */
export function requireHttps(url: URL, namedBy: URL): void {
  if (url.protocol === 'https:' || (isLoopback(url) && isLoopback(namedBy))) return;
  throw new AppError('http', `${namedBy.host} points to a URL that is not https.`);
}
