import { AppError } from '#shared/errors.ts';
import type { Database } from '../../../platform/db/database.ts';
import { unlessAborted } from '../../../platform/jobs/unless-aborted.ts';
import { HttpError } from '../../../platform/net/errors.ts';
import type { Uses } from '../../../platform/services.ts';
import { showRow } from '../../../store/shows.ts';
import { refreshShow } from './refresh.ts';

type Needs = Uses<'db' | 'secrets' | 'events' | 'workers' | 'http'>;
const EXPIRED_STATUSES = [400, 401, 403, 404, 410, 419, 498];
/** How long a refresh that has not helped keeps others from being tried. */
const COOLDOWN_MS = 60_000;

interface Refresh {
  ended: Promise<void>;
  cooldownEnd: number;
}

/** Each library's latest refresh of each show. */
const latest = new WeakMap<Database, Map<string, Refresh>>();

/** How hosts answer a signed URL that has run out. Some send a web page with the status 200. */
export function looksExpired(error: unknown): boolean {
  if (error instanceof HttpError) return EXPIRED_STATUSES.includes(error.status);
  return error instanceof AppError && error.code === 'not-audio';
}

interface FeedUrls {
  showId: string;
  /** Reads the URLs from the library, as they are now. */
  urls: () => string[];
  signal?: AbortSignal;
  isExpired?: (error: unknown) => boolean;
}

/**
 * Runs `work`, and once more if its URLs have expired and the feed has new ones. Requests that
 * fail together share one refresh.
 */
export async function withFreshUrls<Value>(
  services: Needs,
  { showId, urls, signal, isExpired = looksExpired }: FeedUrls,
  work: (urls: string[]) => Promise<Value>,
): Promise<Value> {
  const refreshes = latest.get(services.db) ?? new Map<string, Refresh>();
  latest.set(services.db, refreshes);
  const tried = urls();
  const isUnchanged = (): boolean => urls().join(' ') === tried.join(' ');
  let refresh: Refresh | undefined;
  try {
    return await work(tried);
  } catch (error) {
    if (!isExpired(error)) throw error;
    if (isUnchanged()) refresh = await refreshOnce(services, refreshes, showId, signal);
    if (isUnchanged()) throw error;
  }
  const value = await work(urls());
  // The refresh helped, so the next expiry may have another at once.
  if (refresh) refresh.cooldownEnd = 0;
  return value;
}

async function refreshOnce(
  services: Needs,
  refreshes: Map<string, Refresh>,
  showId: string,
  signal = new AbortController().signal,
): Promise<Refresh> {
  const shared = refreshes.get(showId);
  if (shared && shared.cooldownEnd > Date.now()) {
    await unlessAborted(shared.ended, signal);
    // It is gone if the request that started it was cancelled.
    return refreshes.get(showId) === shared
      ? shared
      : refreshOnce(services, refreshes, showId, signal);
  }
  const refresh: Refresh = {
    cooldownEnd: Infinity,
    ended: readFeedAgain(services, showId, signal)
      // The caller's own error says more, and the scheduled refresh reports a feed that fails.
      .catch(() => undefined)
      .then(() => {
        refresh.cooldownEnd = Date.now() + COOLDOWN_MS;
        if (signal.aborted) refreshes.delete(showId);
      }),
  };
  refreshes.set(showId, refresh);
  await refresh.ended;
  signal.throwIfAborted();
  return refresh;
}

async function readFeedAgain(services: Needs, showId: string, signal: AbortSignal): Promise<void> {
  const show = showRow(services.db, showId);
  if (!show.subscribed || Date.parse(show.retry_at ?? '') > Date.now()) return;
  // A host that signs URLs as it serves the feed may still call the feed unchanged.
  await refreshShow(services, { ...show, etag: null, last_modified: null }, signal);
  services.events.changed('library.changed');
}
