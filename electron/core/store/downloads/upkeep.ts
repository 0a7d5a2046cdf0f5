import type { Database } from '../../platform/db/database.ts';
import { CURRENT_PINS } from '../devices/current-pins.ts';
import { SHOW_PINNED } from '../devices/pins.ts';
import { NEWEST_FIRST } from '../episode-query.ts';
import type { EpisodeRow } from '../episodes.ts';

const HOUR_MS = 3_600_000;
const RETRY_AFTER_MS = 6 * HOUR_MS;
const LISTENING_LASTS_MS = 24 * HOUR_MS;

export interface UpkeepRow extends EpisodeRow {
  show_title: string;
  path: string | null;
  /** Meaningless while `path` is null. */
  size: number;
  downloaded_at: string | null;
  is_kept: number;
  may_start: number;
}

export type NewerRow = EpisodeRow & { show_title: string; known_at: string };

/** A file of an episode that has left its feed, or whose feed has ended, cannot be downloaded again. */
const IS_KEPT = `e.favourite OR e.listing = 'gone' OR s.ended OR e.enclosure_url IS NULL
  OR e.id IN (SELECT episode_id FROM ${CURRENT_PINS})
  OR e.id IN (SELECT episode_id FROM playlist_episodes WHERE playlist_id = 'queue')
  OR (e.played_at IS NULL AND e.position_seconds > 0 AND e.position_at > @listeningSince)`;

const IS_NEW = `e.is_new AND e.played_at IS NULL AND e.deleted_at IS NULL AND e.tidied_at IS NULL
  AND e.enclosure_url NOT NULL`;

const MAY_START = `NOT s.paused AND e.listing != 'gone' AND u.declined IS NOT 1 AND d.state IS NOT 'paused'
  AND (d.state IS NOT 'failed' OR coalesce(u.tried_at, '') < @retryBefore)`;

const SELECT_ROWS = `
  SELECT e.*, s.title AS show_title, f.path, f.size, u.downloaded_at,
    ${IS_KEPT} AS is_kept, ${MAY_START} AS may_start
  FROM episodes e JOIN shows s ON s.id = e.show_id LEFT JOIN files f ON f.episode_id = e.id
  LEFT JOIN episode_upkeep u ON u.episode_id = e.id LEFT JOIN downloads d ON d.episode_id = e.id
  WHERE s.subscribed AND s.url NOT NULL AND (f.path NOT NULL OR (@fetching AND ${IS_NEW}))
  ORDER BY ${NEWEST_FIRST}`;

/** Once listening has begun, a different edit of the audio would lose the listener's position. */
const SELECT_TO_RECHECK = `
  SELECT e.*, s.title AS show_title, coalesce(u.server_modified_at, u.downloaded_at) AS known_at
  FROM files f JOIN episodes e ON e.id = f.episode_id JOIN shows s ON s.id = e.show_id
  JOIN episode_upkeep u ON u.episode_id = e.id
  WHERE s.subscribed AND NOT s.paused AND e.listing != 'gone' AND e.enclosure_url NOT NULL
    AND e.played_at IS NULL AND NOT e.favourite AND coalesce(e.position_seconds, 0) = 0
    AND coalesce(u.checked_at, u.downloaded_at) <= ? AND e.id NOT IN (SELECT episode_id FROM downloads WHERE state != 'failed')`;

/** Downloaded episodes of subscribed shows, and optionally their new episodes too, newest first. */
export function candidates(db: Database, includeNew: boolean, now: number): UpkeepRow[] {
  return db.all(SELECT_ROWS, {
    fetching: Number(includeNew),
    listeningSince: new Date(now - LISTENING_LASTS_MS).toISOString(),
    retryBefore: new Date(now - RETRY_AFTER_MS).toISOString(),
  });
}

/** The stored paths of the files among `candidates`. */
export function candidatePaths(db: Database): string[] {
  return db.column(
    `SELECT f.path FROM files f CROSS JOIN episodes e ON e.id = f.episode_id
     JOIN shows s ON s.id = e.show_id WHERE s.subscribed AND s.url NOT NULL`,
  );
}

/** Downloads whose servers have not been asked for a newer copy within `restMs`. */
export function toRecheck(db: Database, restMs: number): NewerRow[] {
  return db.all(SELECT_TO_RECHECK, new Date(Date.now() - restMs).toISOString());
}

/** The newest episodes of one show, or of each subscribed show, whether downloaded or not. */
export function newestEpisodeIds(
  db: Database,
  showId: string | null,
  perShow: number | null,
): string[] {
  return db.column(
    `SELECT id FROM (
       SELECT e.id, e.sort_at, e.place,
         row_number() OVER (PARTITION BY e.show_id ORDER BY ${NEWEST_FIRST}) AS nth
       FROM episodes e JOIN shows s ON s.id = e.show_id
       WHERE s.subscribed AND e.enclosure_url IS NOT NULL AND (@showId IS NULL OR s.id = @showId)
     ) e WHERE @perShow IS NULL OR nth <= @perShow ORDER BY ${NEWEST_FIRST}`,
    { showId, perShow },
  );
}

export function pinnedWithShow(db: Database, device: string): string[] {
  return db.column(SHOW_PINNED, { device });
}

/** Restoring a backup suspends automatic deletion until the user has run it once. */
export function isSuspended(db: Database): boolean {
  return db.get('SELECT 1 FROM upkeep_hold') !== undefined;
}

export function endSuspension(db: Database): void {
  db.run('DELETE FROM upkeep_hold');
}
