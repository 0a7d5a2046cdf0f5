import type { Services } from '../../platform/services.ts';
import { NEWEST_FIRST } from '../../store/episode-query.ts';
import { showRow } from '../../store/shows.ts';
import { survey } from '../../workflows/upkeep/survey.ts';

/** Newest first. A number is that many of each show, downloaded or not. */
export function chooseEpisodes(
  services: Services,
  choice: 'new' | 'all' | number,
  showId?: string,
): string[] {
  const { db } = services;
  const only = showId === undefined ? null : showRow(db, showId).id;
  if (choice === 'new')
    return survey(services, { fetching: 'all', showId }).download.map(({ id }) => id);
  return db.column<string>(
    `SELECT id FROM (
       SELECT e.id, e.published_at, e.position,
         row_number() OVER (PARTITION BY e.show_id ORDER BY ${NEWEST_FIRST}) AS place
       FROM episodes e JOIN shows s ON s.id = e.show_id
       WHERE s.subscribed AND e.enclosure_url IS NOT NULL AND (@only IS NULL OR s.id = @only)
     ) e WHERE @most IS NULL OR place <= @most ORDER BY ${NEWEST_FIRST}`,
    { only, most: typeof choice === 'number' ? choice : null },
  );
}
