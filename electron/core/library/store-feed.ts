import { randomUUID } from 'node:crypto';
import type { Database } from '../db/database.ts';
import type { Enclosure, Feed, FeedItem } from '../feeds/model.ts';
import type { EpisodeRow, ShowRow } from './rows.ts';
import { indexEpisode } from './search-index.ts';

type PlayableItem = FeedItem & { enclosure: Enclosure };

/** Brings a show up to date with its feed, and returns the number of new episodes. */
export function storeFeed(db: Database, show: ShowRow, feed: Feed): number {
  const title = feed.title ?? show.title;
  db.run(
    'UPDATE shows SET title = ?, author = ?, description = ?, link = ?, image_url = ? WHERE id = ?',
    ...[title, feed.author, feed.description, feed.link, feed.imageUrl, show.id],
  );
  const stored = db.all<EpisodeRow>('SELECT * FROM episodes WHERE show_id = ?', show.id);
  const rows = new Map(stored.map(({ guid, enclosure_url, row }) => [guid ?? enclosure_url, row]));
  const items = oldestFirst(feed.items.filter((item): item is PlayableItem => !!item.enclosure));
  let added = 0;
  for (const item of items) {
    const identity = item.guid ?? item.enclosure.url;
    let row = rows.get(identity);
    if (row === undefined) {
      // Of a back catalogue, only the newest episode counts as new.
      row = createEpisode(db, show.id, stored.length > 0 || item === items.at(-1)).row;
      rows.set(identity, row);
      added += 1;
    }
    writeItem(db, row, item, title);
  }
  return added;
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
     SELECT ?, ?, coalesce(max(position), 0) + 1, ?, '' FROM episodes WHERE show_id = ?
     RETURNING row`,
    ...[id, showId, Number(isNew), showId],
  ) as [number];
  return { row, id };
}

/** Feeds list the newest first, so that order decides where dates do not. */
function oldestFirst(items: PlayableItem[]): PlayableItem[] {
  const time = (item: FeedItem): number => Date.parse(item.publishedAt ?? '') || 0;
  return items.toReversed().sort((a, b) => time(a) - time(b));
}

function writeItem(db: Database, row: number, item: PlayableItem, showTitle: string): void {
  const title = item.title ?? 'Untitled episode';
  db.run(
    `UPDATE episodes SET guid = @guid, title = @title, author = @author, link = @link,
       image_url = @imageUrl, published_at = @publishedAt, duration_seconds = @durationSeconds,
       season = @season, number = @number,
       enclosure_url = @url, enclosure_type = @type, enclosure_length = @length
     WHERE row = @row`,
    { ...item, ...item.enclosure, title, row },
  );
  db.run('INSERT OR REPLACE INTO episode_notes VALUES (?, ?)', row, item.notes ?? '');
  indexEpisode(db, row, { title, show: showTitle, notes: item.notesText });
}
