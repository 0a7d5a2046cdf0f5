import type { Database } from '../db/database.ts';
import { NEWEST_FIRST } from '../library/episodes.ts';
import { showRow } from '../library/rows.ts';

const NEW = 'e.is_new AND e.played_at IS NULL AND e.deleted_at IS NULL';

/** Newest first, downloaded or not. A number is that many of each show. */
export function chooseEpisodes(
  db: Database,
  choice: 'new' | 'all' | number,
  showId?: string,
): string[] {
  const only = showId === undefined ? null : showRow(db, showId).id;
  return db.column<string>(
    `SELECT id FROM (
       SELECT e.id, e.published_at, e.position,
         row_number() OVER (PARTITION BY e.show_id ORDER BY ${NEWEST_FIRST}) AS place
       FROM episodes e JOIN shows s ON s.id = e.show_id
       WHERE s.subscribed AND e.enclosure_url IS NOT NULL AND (@only IS NULL OR s.id = @only)
         AND ${choice === 'new' ? NEW : 'TRUE'}
     ) e WHERE @most IS NULL OR place <= @most ORDER BY ${NEWEST_FIRST}`,
    { only, most: typeof choice === 'number' ? choice : null },
  );
}
