import type { Stretch } from '#shared/time-map.ts';
import type { Database } from '../platform/db/database.ts';
import type { FileRow } from './files.ts';

/** A new episode is compared with the latest ones, up to both limits. An hour is 1.44 MB. */
const MAX_KEPT_EPISODES = 30;
const MAX_KEPT_SECONDS = 12 * 3600;
const MIN_KEPT_EPISODES = 3;
/** Beyond these, the repeats that were seen longest ago are forgotten, unless a choice or a download needs them. */
const MAX_KEPT_REPEATS = 200;

export interface Occurrence extends Stretch {
  episodeId: string;
  repeatId: string;
  /** Where the repeat's fingerprint begins in the episode, also if only a part of it is there. */
  originSeconds: number;
}

export interface StoredRepeat {
  id: string;
  fingerprint: Uint8Array;
}

export interface NewRepeat extends StoredRepeat {
  /** The repeat whose choice it inherits. */
  splitFrom: string | null;
}

export interface Fingerprinted {
  episodeId: string;
  /** The episode that it is a rerun of, or its own id. */
  original: string;
  fingerprint: Uint8Array;
}

/** What the analysis of a show has kept. */
export interface ShowMemory {
  episodes: Fingerprinted[];
  repeats: StoredRepeat[];
  occurrences: Occurrence[];
}

export interface Findings {
  original: string;
  /** The new and the changed. */
  repeats: NewRepeat[];
  /** All of the show's. */
  occurrences: Occurrence[];
}

const OF_SHOW =
  'repeat_episodes a JOIN episodes e ON e.id = a.episode_id WHERE e.show_id = @showId';

/** Oldest first, so that the fingerprints that are kept are those of the newest. */
export function unanalysedFiles(db: Database, showId: string): (FileRow & { title: string })[] {
  return db.all(
    `SELECT f.*, e.title FROM episodes e JOIN files f ON f.episode_id = e.id
       LEFT JOIN repeat_episodes a ON a.episode_id = e.id
     WHERE e.show_id = ? AND a.hash IS NOT f.hash ORDER BY e.published_at, e.position`,
    showId,
  );
}

/** Changes whenever an episode of the show has been analysed, by any process. */
export function analysisVersion(db: Database, showId: string): number {
  return db.column<number | null>(`SELECT max(a.row) FROM ${OF_SHOW}`, { showId })[0] ?? 0;
}

/** Leaves out what is known of `episodeId`, whose file has been replaced if there is anything. */
export function showMemory(db: Database, showId: string, episodeId: string): ShowMemory {
  const ids = { showId, episodeId };
  return {
    episodes: db.all(
      `SELECT a.episode_id AS episodeId, a.original, a.fingerprint FROM ${OF_SHOW}
         AND a.fingerprint NOT NULL AND a.episode_id != @episodeId ORDER BY a.row`,
      ids,
    ),
    repeats: db.all('SELECT id, fingerprint FROM repeats WHERE show_id = ? ORDER BY rowid', showId),
    occurrences: db.all(
      `SELECT episode_id AS episodeId, repeat_id AS repeatId, start_seconds AS startSeconds,
         end_seconds AS endSeconds, origin_seconds AS originSeconds
       FROM repeat_occurrences JOIN repeats r ON r.id = repeat_id
       WHERE r.show_id = @showId AND episode_id != @episodeId`,
      ids,
    ),
  };
}

export interface Analysed {
  showId: string;
  episodeId: string;
  hash: string;
  seconds: number;
  fingerprint: Uint8Array;
}

/** False, and nothing is saved, if the show's `analysisVersion` is no longer `version`. */
export function saveFindings(
  db: Database,
  { showId, episodeId, hash, seconds, fingerprint }: Analysed,
  { original, repeats, occurrences }: Findings,
  version: number,
): boolean {
  return db.transaction(() => {
    if (analysisVersion(db, showId) !== version) return false;
    db.run('DELETE FROM repeat_episodes WHERE episode_id = ?', episodeId);
    db.run(
      'INSERT INTO repeat_episodes (episode_id, hash, seconds, original, fingerprint) VALUES (?, ?, ?, ?, ?)',
      ...[episodeId, hash, seconds, original, seconds > 0 ? fingerprint : null],
    );
    for (const repeat of repeats) {
      db.run(
        `INSERT INTO repeats VALUES (@id, @showId, (SELECT choice FROM repeats WHERE id = @splitFrom), @fingerprint)
         ON CONFLICT DO UPDATE SET fingerprint = excluded.fingerprint`,
        { ...repeat, showId },
      );
    }
    db.run(
      'DELETE FROM repeat_occurrences WHERE repeat_id IN (SELECT id FROM repeats WHERE show_id = ?)',
      showId,
    );
    for (const occurrence of occurrences) {
      db.run(
        `INSERT INTO repeat_occurrences
         SELECT episode_id, @repeatId, round(@startSeconds, 2), round(@endSeconds, 2), round(@originSeconds, 2)
         FROM repeat_episodes WHERE episode_id = @episodeId`,
        occurrence,
      );
    }
    forgetOldest(db, showId);
    return true;
  });
}

function forgetOldest(db: Database, showId: string): void {
  db.run(
    `UPDATE repeat_episodes SET fingerprint = NULL WHERE row IN (
       SELECT row FROM (
         SELECT a.row, count(*) OVER latest AS count, total(a.seconds) OVER latest AS seconds
         FROM ${OF_SHOW} AND a.fingerprint NOT NULL WINDOW latest AS (ORDER BY a.row DESC))
       WHERE count > ${MAX_KEPT_EPISODES} OR (count > ${MIN_KEPT_EPISODES} AND seconds > ${MAX_KEPT_SECONDS}))`,
    { showId },
  );
  db.run(
    `DELETE FROM repeats WHERE id IN (
       SELECT r.id FROM repeats r
         LEFT JOIN repeat_occurrences o ON o.repeat_id = r.id
         LEFT JOIN repeat_episodes a USING (episode_id)
         LEFT JOIN files f USING (episode_id)
       WHERE r.show_id = ? AND r.choice IS NULL GROUP BY r.id HAVING count(f.hash) = 0
       ORDER BY max(a.row) DESC LIMIT -1 OFFSET ${MAX_KEPT_REPEATS})`,
    showId,
  );
}
