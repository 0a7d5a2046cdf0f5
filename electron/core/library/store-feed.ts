import { randomUUID } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import { withoutEmpties } from '#shared/feed/empty.ts';
import type { Channel } from '#shared/feed/model.ts';
import type { Database } from '../db/database.ts';
import { matchEpisodes, withoutRepeats } from './identity.ts';
import type { PreparedFeed, PreparedItem } from './prepare-feed.ts';
import { showRow, type EpisodeRow, type ShowRow } from './rows.ts';
import { indexEpisode } from './search-index.ts';

/** Between these the main thread gets a turn. */
const BATCH_SIZE = 250;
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
  const retitled = db.transaction(() => storeChannel(db, showRow(db, showId), channel));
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

/** Returns whether the title changed. A feed that has lost a value does not take it from the show. */
function storeChannel(db: Database, show: ShowRow, channel: Channel): boolean {
  db.run(
    `UPDATE shows SET title = coalesce(@title, title), author = coalesce(@author, author),
       description = coalesce(@description, description), link = coalesce(@link, link),
       image_url = coalesce(@imageUrl, image_url), is_serial = @serial,
       older_page_url = iif(has_read_older, older_page_url, @older)
     WHERE id = @id`,
    {
      ...channel,
      id: show.id,
      author: channel.author?.name ?? channel.owner?.name ?? null,
      serial: Number(channel.order === 'serial'),
      older: channel.paging.next === show.url ? null : channel.paging.next,
    },
  );
  const details = JSON.stringify(withoutEmpties({ ...channel, description: null }));
  db.run('INSERT OR REPLACE INTO show_details VALUES (?, ?)', show.id, details);
  return (channel.title ?? show.title) !== show.title;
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
  let start = 0;
  do {
    db.transaction(() => {
      const show = showRow(db, showId);
      // Another refresh of this show may have had a turn since the last batch.
      if (known?.revision !== show.revision) {
        const stored = db.all<EpisodeRow>(
          'SELECT * FROM episodes WHERE show_id = ? ORDER BY position',
          showId,
        );
        known = { revision: show.revision, stored, matches: matchEpisodes(stored, items) };
        if (listing === 'current') markDeparted(db, stored, known.matches);
      }
      const { stored, matches } = known;
      const isNew = listing === 'current' ? newnessTest(show, stored, items) : () => false;
      items.slice(start, start + BATCH_SIZE).forEach((item, offset) => {
        const match = stored[matches[start + offset] ?? -1];
        const { row, id } = match ?? createEpisode(db, showId, isNew(item));
        const isStale =
          listing === 'current' &&
          (rewriteAll || match?.digest !== item.digest || match.listing !== listing);
        if (!match || isStale) writeItem(db, row, item, listing, show.title);
        if (!match) result.addedIds.push(id);
        result.episodeIds.set(item.index, id);
      });
      db.run('UPDATE shows SET revision = ? WHERE id = ?', (known.revision += 1), showId);
    });
    start += BATCH_SIZE;
    await setImmediate();
  } while (start < items.length);
  return result;
}

function markDeparted(
  db: Database,
  stored: readonly EpisodeRow[],
  matches: readonly (number | null)[],
): void {
  const present = new Set(matches);
  stored.forEach(({ row, listing }, at) => {
    if (listing === 'current' && !present.has(at))
      db.run("UPDATE episodes SET listing = 'gone' WHERE row = ?", row);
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

/** An empty episode at the end of its show. */
export function createEpisode(
  db: Database,
  showId: string,
  isNew: boolean,
): Pick<EpisodeRow, 'row' | 'id'> {
  const id = randomUUID();
  const [row] = db.column<number>(
    `INSERT INTO episodes (id, show_id, position, is_new, title)
     VALUES (?, ?, coalesce((SELECT max(position) FROM episodes WHERE show_id = ?), 0) + 1, ?, '')
     RETURNING row`,
    ...[id, showId, showId, Number(isNew)],
  ) as [number];
  return { row, id };
}

function writeItem(
  db: Database,
  row: number,
  item: PreparedItem,
  listing: EpisodeRow['listing'],
  show: string,
): void {
  db.run(
    `UPDATE episodes SET guid = @guid, title = @title, author = @author, link = @link, image_url = @image_url,
       published_at = coalesce(@published_at, published_at),
       duration_seconds = coalesce(@duration_seconds, duration_seconds), season = @season, number = @number,
       enclosure_url = @enclosure_url, enclosure_type = @enclosure_type, enclosure_length = @enclosure_length,
       digest = @digest, listing = @listing
     WHERE row = @row`,
    { ...item, listing, row },
  );
  db.run('INSERT OR REPLACE INTO episode_notes VALUES (?, ?, ?)', row, item.notes, item.details);
  indexEpisode(db, row, { title: item.title, show, notes: item.words });
}
