import { createHash } from 'node:crypto';
import type { Services } from '../services.ts';
import type { Feed } from './model.ts';

export const MAX_FEED_BYTES = 100_000_000;

const ACCEPT = 'application/rss+xml, application/atom+xml, application/xml;q=0.9, */*;q=0.5';

/** What tells a changed feed from the one seen before. */
export interface FeedVersion {
  etag: string | null;
  last_modified: string | null;
  content_hash: string | null;
}

/** `feed` is null when nothing has changed since `known`. */
export async function fetchFeed(
  { http, workers }: Services,
  url: string,
  known: FeedVersion | null,
  signal: AbortSignal,
): Promise<{ feed: Feed | null; version: FeedVersion }> {
  const response = await http.fetch({
    url,
    signal,
    maxBytes: MAX_FEED_BYTES,
    headers: {
      accept: ACCEPT,
      ...(known?.etag && { 'if-none-match': known.etag }),
      ...(known?.last_modified && { 'if-modified-since': known.last_modified }),
    },
  });
  if (known && response.status === 304) return { feed: null, version: known };
  const version = {
    etag: response.header('etag') ?? null,
    last_modified: response.header('last-modified') ?? null,
    content_hash: createHash('sha256').update(response.body).digest('hex'),
  };
  if (version.content_hash === known?.content_hash) return { feed: null, version };
  const contentType = response.header('content-type') ?? null;
  const source = { bytes: response.body, url: response.url, contentType };
  return { feed: await workers.run('readFeed', source, signal), version };
}
