import type { Orderable } from '#shared/episode-order.ts';
import type { Database } from '../platform/db/database.ts';
import type { EpisodeRow } from './episodes.ts';

export type PlaceRow = Orderable & Pick<EpisodeRow, 'row' | 'place' | 'sort_at'>;

export function placesOfShow(db: Database, showId: string): PlaceRow[] {
  return db.all(
    `SELECT row, title, published_at, season, number, place, sort_at FROM episodes
     WHERE show_id = ? ORDER BY place`,
    showId,
  );
}

export function savePlace(db: Database, row: number, place: number, sortAt: string | null): void {
  db.run('UPDATE episodes SET place = ?, sort_at = ? WHERE row = ?', place, sortAt, row);
}

/** The feed's numbers, in the show's order. */
export function numbersOfShow(db: Database, showId: string): (number | null)[] {
  return db.column('SELECT number FROM episodes WHERE show_id = ? ORDER BY place', showId);
}
