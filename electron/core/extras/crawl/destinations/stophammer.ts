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
const FEED_ERROR_STATUSES = [400, 413, 422];
const ENDPOINT_ERROR_STATUSES = [401, 403, 404, 405];

const replySchema = z.object({
  accepted: z.boolean(),
  no_change: z.boolean().nullish(),
  reason: z.string().nullish(),
});

export interface Ingest {
  url: string;
  token: string;
}

/** The node did not answer, or is overloaded. This is not the feed's fault. */
export class NodeUnavailable extends AppError {}

export function stophammerDestination(
  http: HttpClient,
  { url: ingestUrl, token }: Ingest,
  { force, maxWaitMs }: { force: boolean; maxWaitMs: number },
): Destination {
  const { origin, pathname } = parseHttpUrl(ingestUrl);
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
        http.fetch({ url: ingestUrl, post, maxBytes: MAX_REPLY_BYTES, signal });
      return withRetries(send, { signal, maxWaitMs }).then(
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
    const advice = "INGEST_URL is the URL of a node's /ingest/feed.";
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
  if (FEED_ERROR_STATUSES.includes(status)) return { outcome: 'rejected', reason: message };
  if (ENDPOINT_ERROR_STATUSES.includes(status))
    throw new FatalError(code, `INGEST_URL: ${message}`);
  throw isRetryable(error) ? new NodeUnavailable(code, `It was not delivered: ${message}`) : error;
}
