import { setImmediate } from 'node:timers/promises';
import PQueue from 'p-queue';
import type { Database } from '../../../platform/db/database.ts';
import * as episodeStore from '../../../store/episodes.ts';
import type { EpisodeRow } from '../../../store/episodes.ts';
import { indexEpisodes } from '../../../store/search-index.ts';
import * as showStore from '../../../store/shows.ts';
import type { ShowRow } from '../../../store/shows.ts';
import { matchEpisodes, withoutRepeats } from './identity.ts';
import type { PreparedFeed, PreparedItem } from './prepare-feed.ts';
import { reorderShow } from './reorder.ts';

const BATCH_SIZE = 300;
/** One batch at a time, whatever its show, yielding to the event loop after each. */
const batches = new PQueue({ concurrency: 1 });
/** An episode that turns up this long before the newest one known is back catalogue. */
const STILL_NEW_MS = 30 * 86_400_000;

export interface StoreResult {
  addedIds: string[];
  /** The episode that each of the feed's items became, by the item's `index`. */
  episodeIds: Map<number, string>;
}

/** Brings a show up to date with its feed. Episodes that have left the feed stay in the library. */
export async function storeFeed(
  db: Database,
  showId: string,
  { channel, items }: PreparedFeed,
): Promise<StoreResult> {
  const retitled = db.transaction(() =>
    showStore.saveChannel(db, showStore.showRow(db, showId), channel),
  );
  return storeItems(db, showId, items, 'current', retitled);
}

/** Adds episodes from an older page or from another app. Those known already are left as they are. */
export function storeBackCatalogue(
  db: Database,
  showId: string,
  items: readonly PreparedItem[],
): Promise<StoreResult> {
  return storeItems(db, showId, items, 'archive', false);
}

async function storeItems(
  db: Database,
  showId: string,
  listed: readonly PreparedItem[],
  listing: 'current' | 'archive',
  rewriteAll: boolean,
): Promise<StoreResult> {
  const items = withoutRepeats(listed);
  const result: StoreResult = { addedIds: [], episodeIds: new Map() };
  let known: { revision: number; stored: EpisodeRow[]; matches: (number | null)[] } | undefined;
  const rows: number[] = [];
  const added = new Set<number>();
  function storeBatch(start: number): void {
    const show = showStore.showRow(db, showId);
    // Another refresh of this show may have written since the last batch.
    if (known?.revision !== show.revision) {
      const stored = episodeStore.ofShowInOrder(db, showId);
      // An item is recognised by what its feed said before.
      for (const row of stored) if (row.is_measured) row.duration_seconds = row.feed_seconds;
      known = { revision: show.revision, stored, matches: matchEpisodes(stored, items) };
      if (listing === 'current') markMissingAsGone(db, stored, known.matches);
    }
    const { stored, matches } = known;
    const isNew = listing === 'current' ? newnessTest(show, stored, items) : () => false;
    let position = episodeStore.lastPosition(db, showId);
    const written: { row: number; item: PreparedItem }[] = [];
    items.slice(start, start + BATCH_SIZE).forEach((item, offset) => {
      const match = stored[matches[start + offset] ?? -1];
      const { row, id } =
        match ??
        episodeStore.createEpisode(db, showId, item, {
          isNew: isNew(item),
          listing,
          position: (position += 1),
          sortAt: item.sort_at,
        });
      const isCurrent = match && listing === 'current';
      const isStale =
        isCurrent && (rewriteAll || match.digest !== item.digest || match.listing !== listing);
      if (isStale || (isCurrent && match.utc_offset !== item.utc_offset))
        episodeStore.updateFromFeed(db, row, item);
      if (!match || isStale) written.push({ row, item });
      if (!match) result.addedIds.push(id);
      if (!match) added.add(row);
      rows.push(row);
      result.episodeIds.set(item.index, id);
    });
    for (const { row, item } of written) episodeStore.saveNotes(db, row, item);
    // A new show's items come in order already.
    if (start + BATCH_SIZE >= items.length && (stored.length > 0 || listing === 'archive'))
      reorderShow(db, showId, { rows, added, isCurrent: listing === 'current' });
    showStore.update(db, showId, { revision: (known.revision += 1) });
    const entries = written.map(({ row, item: { title, words } }) => ({ row, title, words }));
    indexEpisodes(db, show.title, entries);
  }
  for (let start = 0; start === 0 || start < items.length; start += BATCH_SIZE) {
    await batches.add(async () => {
      db.transaction(() => storeBatch(start));
      await setImmediate();
    });
  }
  return result;
}

function markMissingAsGone(
  db: Database,
  stored: readonly EpisodeRow[],
  matches: readonly (number | null)[],
): void {
  const present = new Set(matches);
  stored.forEach(({ row, listing }, at) => {
    if (listing === 'current' && !present.has(at)) episodeStore.markGoneFromFeed(db, row);
  });
}

/** Of the back catalogue that a subscription starts with, only the newest episode counts as new. */
function newnessTest(
  show: ShowRow,
  stored: readonly EpisodeRow[],
  items: readonly PreparedItem[],
): (item: PreparedItem) => boolean {
  if (show.refreshed_at === null) return (item) => item === items.at(-1);
  const newest = stored.reduce(
    (latest, { published_at }) => Math.max(latest, Date.parse(published_at ?? '') || 0),
    0,
  );
  const since = Math.min(newest, Date.now()) - STILL_NEW_MS;
  return ({ published_at }) => published_at === null || Date.parse(published_at) >= since;
}
