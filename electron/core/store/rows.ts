import { AppError } from '#shared/errors.ts';
import { createChannel, createItem } from '#shared/feed/empty.ts';
import type { Channel, FeedItem } from '#shared/feed/model.ts';
import type { Database } from '../platform/db/database.ts';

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

export interface EpisodeRow {
  row: number;
  id: string;
  show_id: string;
  position: number;
  is_new: number;
  deleted_at: string | null;
  tidied_at: string | null;
  played_at: string | null;
  published_at: string | null;
  guid: string | null;
  title: string;
  author: string | null;
  link: string | null;
  image_url: string | null;
  enclosure_url: string | null;
  enclosure_type: string | null;
  enclosure_length: number | null;
  /** Measured from the download once there has been one, and until then the feed's. */
  duration_seconds: number | null;
  is_measured: number;
  /** The feed's, once `duration_seconds` is measured. */
  feed_seconds: number | null;
  season: number | null;
  number: number | null;
  listing: 'current' | 'gone' | 'archive';
  digest: string;
  position_seconds: number | null;
  position_at: string | null;
  favourite: number;
}

/** An item that is no episode, such as a blog's post. It is kept only for its value block. */
export type Post = Pick<FeedItem, 'title' | 'podcast'> & { guid: string };
export type StoredChannel = Channel & { posts?: Post[] };

export function showRow(db: Database, id: string): ShowRow {
  const show = db.get<ShowRow>('SELECT * FROM shows WHERE id = ?', id);
  if (!show) throw new AppError('not-found', `There is no show with the id "${id}".`);
  return show;
}

export function episodeRow(db: Database, id: string): EpisodeRow {
  const episode = db.get<EpisodeRow>('SELECT * FROM episodes WHERE id = ?', id);
  if (!episode) throw new AppError('not-found', `There is no episode with the id "${id}".`);
  return episode;
}

export function notesOf(db: Database, episode: Pick<EpisodeRow, 'row'>): string | null {
  const sql = 'SELECT html FROM episode_notes WHERE episode_row = ?';
  return db.column<string>(sql, episode.row)[0] || null;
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

/** All that the feed said about an episode when it was last read. */
export function itemOf(db: Database, episode: Pick<EpisodeRow, 'row'>): FeedItem {
  const [details = '{}'] = db.column<string>(
    'SELECT details FROM episode_notes WHERE episode_row = ?',
    episode.row,
  );
  return createItem({
    ...(JSON.parse(details) as Partial<FeedItem>),
    description: notesOf(db, episode),
  });
}
