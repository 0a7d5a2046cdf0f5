import { availableParallelism } from 'node:os';
import PQueue from 'p-queue';
import { normaliseFeedUrl } from '../../../formats/feeds/url.ts';
import type { Uses } from '../../../platform/services.ts';
import { fetchFeed, type FeedRequest, type FetchedFeed } from '../../feeds/fetch-feed.ts';
import { splitLogin } from '../../feeds/login.ts';
import type { PreparedFeed } from './prepare-feed.ts';

type Needs = Uses<'workers' | 'http'>;
const MAX_MOVES = 5;
/** One processor core is left to the main thread, which stores what is read. */
const readers = new PQueue({ concurrency: Math.max(1, availableParallelism() - 1) });

interface FoundFeed extends Omit<FetchedFeed, 'document'> {
  /** Null when nothing has changed. */
  feed: PreparedFeed | null;
}

/**
 * Reads a feed, and the one that it says it has moved to. A move counts only once the new URL
 * serves a feed, and not at all where the moves go round in a circle. `announced` is the new URL
 * that the stored version of the feed named.
 */
export async function followFeed(
  services: Needs,
  request: FeedRequest,
  announced: string | null = null,
): Promise<FoundFeed> {
  const start = await readAt(services, request);
  const visited = new Set([request.url, start.permanentUrl]);
  let found = start;
  let target = start.feed ? start.feed.channel.newFeedUrl : announced;
  for (let moves = 0; target !== null; moves += 1) {
    const { url, credentials = request.credentials } = splitLogin(normaliseFeedUrl(target));
    if (url === found.permanentUrl) break;
    if (visited.has(url) || moves === MAX_MOVES) return start;
    const next = await readAt(services, { url, credentials, signal: request.signal }).catch(
      () => null,
    );
    request.signal?.throwIfAborted();
    if (!next?.feed || next.permanentUrl === found.permanentUrl) break;
    if (visited.has(next.permanentUrl)) return start;
    visited.add(url).add(next.permanentUrl);
    found = next;
    target = next.feed.channel.newFeedUrl;
  }
  return found;
}

async function readAt(services: Needs, request: FeedRequest): Promise<FoundFeed> {
  const { document, ...rest } = await fetchFeed(services, request);
  if (document === null) return { ...rest, feed: null };
  const feed = await readers.add(() =>
    services.workers.run('prepareFeed', document, request.signal),
  );
  return { ...rest, feed };
}
