import type { EpisodeStretch, RepeatChoice, RepeatMode } from '#shared/contract/repeats.ts';
import type { Stretch } from '#shared/time-map.ts';
import type { Database } from '../platform/db/database.ts';

/** Less than this at an end of the file is only the edge of a repeat. */
const SLIVER_SECONDS = 0.4;
/** Between two cuts there are two such edges. */
const JOIN_SECONDS = 0.55;
/** An episode that is nearly all repeats, such as a trailer, is there for their sake. */
const MAX_SKIPPED_SHARE = 0.8;

/**
 * What to cut from the episode's download, in order and without overlaps. Pass the `hash` of the
 * file in hand where it may differ from the recorded one: other content gets no cuts.
 */
export function skippedRepeats(db: Database, episodeId: string, hash?: string): Stretch[] {
  const rows = db.all<Stretch & { seconds: number }>(
    `SELECT o.start_seconds AS startSeconds, o.end_seconds AS endSeconds, a.seconds
     FROM repeat_occurrences o
       JOIN repeat_episodes a USING (episode_id)
       JOIN files f USING (episode_id)
       JOIN repeats r ON r.id = o.repeat_id
       JOIN repeat_settings s USING (show_id)
     WHERE o.episode_id = ? AND a.hash = coalesce(?, f.hash)
       AND coalesce(r.choice = 'skip', s.mode = 'on')
     ORDER BY o.start_seconds`,
    episodeId,
    hash ?? null,
  );
  const cuts: Stretch[] = [];
  for (const row of rows) {
    const startSeconds = row.startSeconds < SLIVER_SECONDS ? 0 : row.startSeconds;
    const endSeconds = row.seconds - row.endSeconds < SLIVER_SECONDS ? row.seconds : row.endSeconds;
    const last = cuts.at(-1);
    if (last && startSeconds - last.endSeconds < JOIN_SECONDS) last.endSeconds = endSeconds;
    else cuts.push({ startSeconds, endSeconds });
  }
  const skipped = cuts.reduce((sum, cut) => sum + cut.endSeconds - cut.startSeconds, 0);
  return skipped > MAX_SKIPPED_SHARE * (rows[0]?.seconds ?? 0) ? [] : cuts;
}

export function repeatMode(db: Database, showId: string): RepeatMode {
  const sql = 'SELECT mode FROM repeat_settings WHERE show_id = ?';
  return db.column<RepeatMode>(sql, showId)[0] ?? 'off';
}

/** Switching off keeps the analysis and the choices. */
export function setRepeatMode(db: Database, showId: string, mode: RepeatMode): void {
  if (mode === 'off') db.run('DELETE FROM repeat_settings WHERE show_id = ?', showId);
  else db.run('INSERT OR REPLACE INTO repeat_settings VALUES (?, ?)', showId, mode);
}

export function showsWithRepeatsOn(db: Database): string[] {
  return db.column('SELECT show_id FROM repeat_settings');
}

export function chooseRepeats(
  db: Database,
  showId: string,
  repeatIds: readonly string[],
  choice: RepeatChoice,
): void {
  db.run(
    'UPDATE repeats SET choice = ? WHERE show_id = ? AND id IN (SELECT value FROM json_each(?))',
    ...[choice, showId, JSON.stringify(repeatIds)],
  );
}

export interface OccurrenceRow extends EpisodeStretch {
  repeatId: string;
  choice: RepeatChoice | null;
  title: string;
  episodeSeconds: number;
  /** Whether the file that was analysed is still the episode's download. */
  isDownloaded: 0 | 1;
}

/** The oldest episode first. */
export function occurrencesInShow(db: Database, showId: string): OccurrenceRow[] {
  return db.all(
    `SELECT o.episode_id AS episodeId, o.start_seconds AS startSeconds, o.end_seconds AS endSeconds,
       r.id AS repeatId, r.choice, e.title, a.seconds AS episodeSeconds, a.hash IS f.hash AS isDownloaded
     FROM repeats r
       JOIN repeat_occurrences o ON o.repeat_id = r.id
       JOIN repeat_episodes a USING (episode_id)
       JOIN episodes e ON e.id = o.episode_id
       LEFT JOIN files f USING (episode_id)
     WHERE r.show_id = ? ORDER BY e.published_at, e.position, o.start_seconds`,
    showId,
  );
}

export function analysedCount(db: Database, showId: string): number {
  const sql =
    'SELECT count(*) FROM repeat_episodes JOIN episodes e ON e.id = episode_id WHERE e.show_id = ?';
  return db.column<number>(sql, showId)[0] ?? 0;
}
