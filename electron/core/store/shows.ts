import { randomUUID } from 'node:crypto';
import { AppError } from '#shared/errors.ts';
import { createChannel } from '#shared/feed/empty.ts';
import type { Channel, FeedItem } from '#shared/feed/model.ts';
import { collisionKey, collisionSuffix, safeName } from '#shared/naming/safe-name.ts';
import { Database } from '../platform/db/database.ts';

export interface ShowRow {
  id: string;
  url: string | null;
  subscribed: number;
  title: string;
  author: string | null;
  description: string | null;
  link: string | null;
  image_url: string | null;
  folder: string;
  etag: string | null;
  last_modified: string | null;
  content_hash: string | null;
  refreshed_at: string | null;
  error: string | null;
  revision: number;
  is_serial: number;
  has_login: number;
  paused: number;
  ended: number;
  refresh_minutes: number | null;
  next_refresh_at: string | null;
  failures: number;
  retry_at: string | null;
  older_page_url: string | null;
}

/** An item that is no episode, such as a blog's post. It is kept only for its value block. */
export type Post = Pick<FeedItem, 'title' | 'podcast'> & { guid: string };

export type StoredChannel = Channel & { posts?: Post[] };

export function showRow(db: Database, id: string): ShowRow {
  const show = db.get<ShowRow>('SELECT * FROM shows WHERE id = ?', id);
  if (!show) throw new AppError('not-found', `There is no show with the id "${id}".`);
  return show;
}

/** All that the feed said about a show when it was last read. */
export function channelOf(db: Database, show: ShowRow): StoredChannel {
  const [details = '{}'] = db.column<string>(
    'SELECT details FROM show_details WHERE show_id = ?',
    show.id,
  );
  return createChannel({
    ...(JSON.parse(details) as Partial<Channel>),
    description: show.description,
  });
}

/** By its present address, or by one that it has moved from. */
export function showAt(db: Database, url: string): ShowRow | undefined {
  return db.get<ShowRow>(
    `SELECT * FROM shows WHERE url = @url OR id = (SELECT show_id FROM former_addresses WHERE url = @url)
     ORDER BY url != @url`,
    { url },
  );
}

/** The shows that are refreshed without being named: not those that are paused or have ended. */
export function followedShows(db: Database, dueBy = '9999'): ShowRow[] {
  return db.all<ShowRow>(
    `SELECT * FROM shows WHERE subscribed AND url NOT NULL AND NOT paused AND NOT ended
       AND coalesce(next_refresh_at, '') <= ?`,
    dueBy,
  );
}

const FOLDER_BYTES = 100;

/** The folder is settled here once, so that a new title moves no files. */
export function createShow(db: Database, url: string | null, title: string): ShowRow {
  const id = randomUUID();
  const taken = new Set(db.column<string>('SELECT folder FROM shows').map(collisionKey));
  for (let attempt = 0; ; attempt += 1) {
    const folder = safeName(title, collisionSuffix(id, attempt), FOLDER_BYTES);
    if (taken.has(collisionKey(folder))) continue;
    db.run(
      'INSERT INTO shows (id, url, title, folder) VALUES (?, ?, ?, ?)',
      id,
      url,
      title,
      folder,
    );
    return showRow(db, id);
  }
}

const IMPORTED_FILES_TITLE = 'My files';

/** The show that holds files brought in from the desktop. */
export function importedFilesShow(db: Database): ShowRow {
  return db.transaction(() => {
    db.run('UPDATE shows SET subscribed = 1 WHERE url IS NULL');
    const existing = db.get<ShowRow>('SELECT * FROM shows WHERE url IS NULL');
    return existing ?? createShow(db, null, IMPORTED_FILES_TITLE);
  });
}

/** An address that another show has stays that show's, so that neither loses its episodes. */
export function moveShow(db: Database, show: ShowRow, url: string): void {
  if (db.get('SELECT 1 FROM shows WHERE url = ?', url)) return;
  rememberAddress(db, show.id, show.url ?? url);
  db.run('UPDATE shows SET url = ? WHERE id = ?', url, show.id);
}

export function rememberAddress(db: Database, showId: string, url: string): void {
  db.run('INSERT OR REPLACE INTO former_addresses VALUES (?, ?)', url, showId);
}

export function addTags(db: Database, showId: string, tags: readonly string[]): void {
  for (const tag of tags) db.run('INSERT OR IGNORE INTO show_tags VALUES (?, ?)', showId, tag);
}
