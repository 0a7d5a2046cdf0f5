import { inShowOrder } from '#shared/episode-order.ts';
import type { Database } from '../../../platform/db/database.ts';
import { placesOfShow, savePlace } from '../../../store/episode-places.ts';

interface Listing {
  /** The rows of the items that were just read, oldest first. */
  rows: readonly number[];
  /** Those of them that were not stored before. */
  added: ReadonlySet<number>;
  /** The current feed has the last word on its order. An older page or another app has not. */
  isCurrent: boolean;
}

/** Gives each episode its place, however late it became known. */
export function reorderShow(db: Database, showId: string, listing: Listing): void {
  const stored = new Map(placesOfShow(db, showId).map((episode) => [episode.row, episode]));
  const known = [...stored.keys()].filter((row) => !listing.added.has(row));
  const merged = listing.isCurrent ? merge(listing.rows, known) : merge(known, listing.rows);
  const ordered = inShowOrder(merged.flatMap((row) => stored.get(row) ?? []));
  for (const [at, { episode, sortAt }] of ordered.entries()) {
    if (episode.place !== at + 1 || episode.sort_at !== sortAt)
      savePlace(db, episode.row, at + 1, sortAt);
  }
}

/** Keeps the order of `main`. A row that only `other` has stays behind the row that it follows there. */
function merge(main: readonly number[], other: readonly number[]): number[] {
  const followers = new Map(main.map((row): [number, number[]] => [row, []]));
  const first: number[] = [];
  let current = first;
  for (const row of other) {
    const after = followers.get(row);
    if (after) current = after;
    else current.push(row);
  }
  return [...first, ...[...followers].flatMap(([row, after]) => [row, ...after])];
}
