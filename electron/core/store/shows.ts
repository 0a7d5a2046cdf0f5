import { randomUUID } from 'node:crypto';
import { AppError } from '#shared/errors.ts';
import { createChannel, withoutEmpties } from '#shared/feed/empty.ts';
import type { Channel, FeedItem } from '#shared/feed/model.ts';
import { collisionKey, collisionSuffix, safeName } from '#shared/naming/safe-name.ts';
import { Database } from '../platform/db/database.ts';
import { assignments } from './assignments.ts';
import { SHOW_COUNTS } from './episode-query.ts';

export interface ShowRow {
  id: string;
  url: string | null;
  subscribed: number;
  title: string;
  /** The title that it had when its files were tagged, if it has been renamed since. */
  album: string | null;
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
  has_read_older: number;
}

/** An item that is not an episode, such as a blog post. It is kept only for its value block. */
export type Post = Pick<FeedItem, 'title' | 'podcast'> & { guid: string };

export type StoredChannel = Channel & { posts?: Post[] };

export function findShowRow(db: Database, id: string): ShowRow | undefined {
  return db.get('SELECT * FROM shows WHERE id = ?', id);
}

export function showRow(db: Database, id: string): ShowRow {
  const show = findShowRow(db, id);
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

/** Finds a show by its current URL, or by a URL that it has moved from. */
export function showAt(db: Database, url: string): ShowRow | undefined {
  return db.get<ShowRow>(
    `SELECT * FROM shows WHERE url = @url OR id = (SELECT show_id FROM former_addresses WHERE url = @url)
     ORDER BY url != @url`,
    { url },
  );
}

/** The shows that a general refresh covers: not those that are paused or have ended. */
export function refreshableShows(db: Database, dueBy = '9999'): ShowRow[] {
  return db.all<ShowRow>(
    `SELECT * FROM shows WHERE subscribed AND url NOT NULL AND NOT paused AND NOT ended
       AND coalesce(next_refresh_at, '') <= ?`,
    dueBy,
  );
}

const FOLDER_BYTES = 100;

/** The show's folder is chosen once, here, so that a new title moves no files. */
export function createShow(db: Database, url: string | null, title: string): ShowRow {
  const id = randomUUID();
  const taken = new Set(db.column<string>('SELECT folder FROM shows').map(collisionKey));
  for (let attempt = 0; ; attempt += 1) {
    const folder = safeName(title, collisionSuffix(id, attempt), FOLDER_BYTES);
    if (taken.has(collisionKey(folder))) continue;
    const sql = 'INSERT INTO shows (id, url, title, folder) VALUES (?, ?, ?, ?)';
    db.run(sql, id, url, title, folder);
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

/** Changes a show's URL, unless another show has that URL: neither may lose its episodes. */
export function moveShow(db: Database, show: ShowRow, url: string): void {
  if (db.get('SELECT 1 FROM shows WHERE url = ?', url)) return;
  addFormerUrl(db, show.id, show.url ?? url);
  update(db, show.id, { url });
}

export function addFormerUrl(db: Database, showId: string, url: string): void {
  db.run('INSERT OR REPLACE INTO former_addresses VALUES (?, ?)', url, showId);
}

export function addTags(db: Database, showId: string, tags: readonly string[]): void {
  for (const tag of tags) db.run('INSERT OR IGNORE INTO show_tags VALUES (?, ?)', showId, tag);
}

export type CountedRow = ShowRow & {
  episodes: number;
  unplayed: number;
  downloaded: number;
  tags: string;
};

export function listWithCounts(db: Database): CountedRow[] {
  return db.all(`
  SELECT s.*,
    ${SHOW_COUNTS.all} AS episodes, ${SHOW_COUNTS.unplayed} AS unplayed,
    (SELECT json_group_array(tag) FROM show_tags WHERE show_id = s.id) AS tags,
    coalesce(downloaded.count, 0) AS downloaded
  FROM shows s
  LEFT JOIN (
    SELECT show_id, count(*) AS count FROM files CROSS JOIN episodes ON id = episode_id GROUP BY show_id
  ) downloaded ON downloaded.show_id = s.id
  WHERE s.subscribed`);
}

/** The subscribed shows whose feed says that a stream is on the air. */
export function withLiveStream(db: Database): ShowRow[] {
  return db.all(`SELECT s.* FROM shows s JOIN show_details ON show_id = id
     WHERE subscribed AND NOT ended AND instr(details, '"status":"live"')`);
}

export function subscribedIds(db: Database): string[] {
  return db.column('SELECT id FROM shows WHERE subscribed');
}

/** A subscribed show, by its id or its `podcast:guid`. */
export function byIdOrGuid(
  db: Database,
  id: string | null,
  guid: string | null,
): Pick<ShowRow, 'id' | 'title'> | undefined {
  return db.get(
    `SELECT id, title FROM shows JOIN show_details ON show_id = id WHERE subscribed
     AND (id = @id OR (instr(details, @guid) AND details ->> '$.podcast.guid.value' = @guid))`,
    { id, guid },
  );
}

/** The image of a show or an episode, with the show whose login it may need. */
export function imageOf(
  db: Database,
  kind: 'show' | 'episode',
  id: string,
): Pick<ShowRow, 'id' | 'has_login' | 'image_url'> | undefined {
  const ofEpisode = `SELECT s.id, s.has_login, e.image_url FROM episodes e JOIN shows s ON s.id = e.show_id WHERE e.id = ?`;
  return db.get(
    kind === 'show' ? 'SELECT id, has_login, image_url FROM shows WHERE id = ?' : ofEpisode,
    id,
  );
}

export function update(db: Database, id: string, changes: Partial<ShowRow>): void {
  db.run(`UPDATE shows SET ${assignments(changes)} WHERE id = @id`, { ...changes, id });
}

export function countFailure(
  db: Database,
  id: string,
  failure: Pick<ShowRow, 'error' | 'retry_at' | 'ended'>,
): void {
  db.run(
    `UPDATE shows SET error = @error, failures = failures + 1, retry_at = @retry_at,
       ended = max(ended, @ended) WHERE id = @id`,
    { ...failure, id },
  );
}

export function replaceTags(db: Database, showId: string, tags: readonly string[]): void {
  db.run('DELETE FROM show_tags WHERE show_id = ?', showId);
  addTags(db, showId, tags);
}

/** Returns whether the title changed. The show keeps any value that the feed has dropped. */
export function saveChannel(db: Database, show: ShowRow, channel: Channel): boolean {
  const isRetitled = (channel.title ?? show.title) !== show.title;
  // Before its feed has been read, a show may have only a stand-in for a title.
  if (isRetitled && show.refreshed_at !== null) keepAlbum(db, show.id);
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
  return isRetitled;
}

/** Players group files by album, so later files get the album of those that exist. */
function keepAlbum(db: Database, showId: string): void {
  db.run(
    `UPDATE shows SET album = iif(EXISTS (
       SELECT 1 FROM episodes WHERE show_id = shows.id AND id IN (
         SELECT episode_id FROM files UNION ALL SELECT episode_id FROM device_contents)
     ), coalesce(album, title), NULL) WHERE id = ?`,
    showId,
  );
}

/** Brings the next refresh forward to `time`, but not to before a retry that is waiting. */
export function refreshNoLaterThan(db: Database, showId: string, time: string): void {
  db.run(
    `UPDATE shows SET next_refresh_at = min(next_refresh_at, max(?, coalesce(retry_at, '')))
     WHERE id = ?`,
    ...[time, showId],
  );
}

/** The subscribed shows whose `podcast:podping` tag names Hive accounts. */
export function withHiveAccounts(db: Database): ShowRow[] {
  return db.all(
    `SELECT s.* FROM shows s JOIN show_details ON show_id = id
     WHERE subscribed AND instr(details, '"hiveAccounts"')`,
  );
}
