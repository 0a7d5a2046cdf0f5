import type { Database } from '../../../platform/db/database.ts';
import { toFailure } from '../../../platform/failure.ts';
import { HttpError } from '../../../platform/net/errors.ts';
import * as episodeStore from '../../../store/episodes.ts';
import * as showStore from '../../../store/shows.ts';
import type { FeedVersion } from '../../feeds/fetch-feed.ts';
import { nextRefresh } from './schedule.ts';

const RELEASES_CONSIDERED = 20;
const MAX_RETRY_AFTER_MS = 86_400_000;

export function recordSuccess(db: Database, showId: string, version: FeedVersion): void {
  const { etag, last_modified, content_hash } = version;
  showStore.update(db, showId, {
    etag,
    last_modified,
    content_hash,
    refreshed_at: new Date().toISOString(),
    error: null,
    failures: 0,
    retry_at: null,
    ended: 0,
  });
  reschedule(db, showId);
}

export function recordFailure(db: Database, showId: string, error: unknown): void {
  const refusal = error instanceof HttpError ? error : null;
  const ended = refusal?.status === 410;
  const wait = Math.min(refusal?.retryAfterMs ?? 0, MAX_RETRY_AFTER_MS);
  showStore.countFailure(db, showId, {
    error: `${ended ? 'This show has ended. ' : ''}${toFailure(error).message}`,
    retry_at: wait > 0 ? new Date(Date.now() + wait).toISOString() : null,
    ended: Number(ended),
  });
  reschedule(db, showId);
}

/** Sets the next refresh, counting from now, or from the last refresh if only a setting has changed. */
export function reschedule(db: Database, showId: string, from = Date.now()): void {
  const show = showStore.showRow(db, showId);
  const next = nextRefresh({
    now: from,
    hints: showStore.channelOf(db, show),
    releases: episodeStore.latestDates(db, showId, RELEASES_CONSIDERED).map(Date.parse),
    intervalMinutes: show.refresh_minutes,
    failures: show.failures,
  });
  const time = new Date(Math.max(next, Date.parse(show.retry_at ?? '') || 0));
  showStore.update(db, showId, { next_refresh_at: time.toISOString() });
}
