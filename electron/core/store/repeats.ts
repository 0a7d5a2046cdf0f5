import type { Stretch } from '#shared/time-map.ts';
import type { Database } from '../platform/db/database.ts';

/** Less than this, between two cuts or at an end of the file, is only the edge of a repeat. */
const SLIVER_SECONDS = 0.4;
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
    if (last && startSeconds - last.endSeconds < SLIVER_SECONDS) last.endSeconds = endSeconds;
    else cuts.push({ startSeconds, endSeconds });
  }
  const skipped = cuts.reduce((sum, cut) => sum + cut.endSeconds - cut.startSeconds, 0);
  return skipped > MAX_SKIPPED_SHARE * (rows[0]?.seconds ?? 0) ? [] : cuts;
}
