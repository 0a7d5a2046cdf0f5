import type { Database } from '../../../platform/db/database.ts';
import { toFailure } from '../../../platform/failure.ts';
import { HttpError } from '../../../platform/net/errors.ts';
import { channelOf, showRow } from '../../../store/shows.ts';
import type { FeedVersion } from '../../feeds/fetch-feed.ts';
import { nextRefresh } from './schedule.ts';

const RELEASES_CONSIDERED = 20;
const MAX_RETRY_AFTER_MS = 86_400_000;

export function recordSuccess(db: Database, showId: string, version: FeedVersion): void {
  db.run(
    `UPDATE shows SET etag = @etag, last_modified = @last_modified, content_hash = @content_hash,
       refreshed_at = @now, error = NULL, failures = 0, retry_at = NULL, ended = 0
     WHERE id = @showId`,
    { ...version, now: new Date().toISOString(), showId },
  );
  reschedule(db, showId);
}

export function recordFailure(db: Database, showId: string, error: unknown): void {
  const refusal = error instanceof HttpError ? error : null;
  const ended = refusal?.status === 410;
  const wait = Math.min(refusal?.retryAfterMs ?? 0, MAX_RETRY_AFTER_MS);
  db.run(
    'UPDATE shows SET error = ?, failures = failures + 1, retry_at = ?, ended = max(ended, ?) WHERE id = ?',
    `${ended ? 'This show has ended. ' : ''}${toFailure(error).message}`,
    wait > 0 ? new Date(Date.now() + wait).toISOString() : null,
    Number(ended),
    showId,
  );
  reschedule(db, showId);
}

/** Counts from now, or from the last refresh where only a setting has changed. */
export function reschedule(db: Database, showId: string, from = Date.now()): void {
  const show = showRow(db, showId);
  const releases = db.column<string>(
    'SELECT published_at FROM episodes WHERE show_id = ? AND published_at NOT NULL ORDER BY published_at DESC LIMIT ?',
    ...[showId, RELEASES_CONSIDERED],
  );
  const next = nextRefresh({
    now: from,
    hints: channelOf(db, show),
    releases: releases.map(Date.parse),
    intervalMinutes: show.refresh_minutes,
    failures: show.failures,
  });
  const time = new Date(Math.max(next, Date.parse(show.retry_at ?? '') || 0));
  db.run('UPDATE shows SET next_refresh_at = ? WHERE id = ?', time.toISOString(), showId);
}
