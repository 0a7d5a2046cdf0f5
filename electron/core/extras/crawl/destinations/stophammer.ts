import { z } from 'zod';
import { AppError } from '#shared/errors.ts';
import { isRetryable } from '../../../features/downloads/retry.ts';
import { toFailure } from '../../../platform/failure.ts';
import { HttpError } from '../../../platform/net/errors.ts';
import type { HttpClient } from '../../../platform/net/http-client.ts';
import { parseHttpUrl } from '../../../platform/net/url.ts';
import { tryJson } from '../../../platform/text/json.ts';
import { FatalError, type Destination, type Verdict } from '../model.ts';
import { withRetries } from '../retry.ts';

const MAX_REQUEST_BYTES = 2 * 1024 * 1024;
const MAX_REPLY_BYTES = 1_000_000;
const ABOUT_THE_FEED = [400, 413, 422];
const ABOUT_THE_ADDRESS = [401, 403, 404, 405];

const replySchema = z.object({
  accepted: z.boolean(),
  no_change: z.boolean().nullish(),
  reason: z.string().nullish(),
});

export interface Ingest {
  url: string;
  token: string;
}

/** The node did not answer, or is overloaded. It says nothing about the feed. */
export class NodeUnavailable extends AppError {}

export function stophammerDestination(
  http: HttpClient,
  { url: address, token }: Ingest,
  { force, patienceMs }: { force: boolean; patienceMs: number },
): Destination {
  const { origin, pathname } = parseHttpUrl(address);
  return {
    form: 'ingest',
    id: () => origin + pathname,
    async deliver(url, content, { feedData = 'null', refusal }, signal) {
      if (refusal) return refusal;
      const head = JSON.stringify({
        canonical_url: content.finalUrl,
        source_url: url,
        crawl_token: token,
        http_status: content.status,
        content_hash: content.hash,
        force_reingest: force,
      });
      const body = `${head.slice(0, -1)},"feed_data":${feedData}}`;
      if (Buffer.byteLength(body) > MAX_REQUEST_BYTES)
        return {
          outcome: 'rejected',
          reason: 'It comes to more than the 2 MiB that a node takes.',
        };
      const post = { type: 'application/json', body };
      const send = (): ReturnType<HttpClient['fetch']> =>
        http.fetch({ url: address, post, maxBytes: MAX_REPLY_BYTES, signal });
      return withRetries(send, { signal, patienceMs }).then(
        (reply) => verdictIn(reply.body.toString()),
        verdictOnFailure,
      );
    },
  };
}

/** A node refuses with status 200, and has three ways to say "no change". */
function verdictIn(text: string): Verdict {
  const { data } = replySchema.safeParse(tryJson(text));
  if (!data) {
    const advice = "INGEST_URL is the address of a node's /ingest/feed.";
    throw new FatalError('http', `The answer is not that of a stophammer node. ${advice}`);
  }
  const reason = data.reason ?? '';
  if (data.no_change || /^(\[content_hash\] )?no_change$/i.test(reason))
    return { outcome: 'unchanged', reason: null };
  if (data.accepted) return { outcome: 'accepted', reason: null };
  if (reason.startsWith('[crawl_token]'))
    throw new FatalError('http', `The node does not accept CRAWL_TOKEN: ${reason}`);
  return { outcome: 'rejected', reason: reason || 'The node gave no reason.' };
}

function verdictOnFailure(error: unknown): Verdict {
  const { code, message } = toFailure(error);
  const status = error instanceof HttpError ? error.status : 0;
  if (ABOUT_THE_FEED.includes(status)) return { outcome: 'rejected', reason: message };
  if (ABOUT_THE_ADDRESS.includes(status)) throw new FatalError(code, `INGEST_URL: ${message}`);
  throw isRetryable(error) ? new NodeUnavailable(code, `It was not delivered: ${message}`) : error;
}
