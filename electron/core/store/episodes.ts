import { randomUUID } from 'node:crypto';
import { AppError } from '#shared/errors.ts';
import { createItem } from '#shared/feed/empty.ts';
import type { FeedItem } from '#shared/feed/model.ts';
import { QUEUE_ID } from '#shared/playlist-rule.ts';
import type { Database } from '../platform/db/database.ts';
import { AWAITS_PLAYING } from './devices/current-pins.ts';

export interface EpisodeRow {
  row: number;
  id: string;
  show_id: string;
  /** The order in which the show's episodes became known. It never changes once given. */
  position: number;
  /** Its place in the show's order, from 1. It changes when an earlier episode turns up. */
  place: number;
  /** What lists sort by before `place`: its date, or that of the episode before it. */
  sort_at: string | null;
  is_new: number;
  deleted_at: string | null;
  tidied_at: string | null;
  played_at: string | null;
  published_at: string | null;
  /** Of the date as the feed wrote it, in minutes. Null for UTC. */
  utc_offset: number | null;
  guid: string | null;
  title: string;
  author: string | null;
  link: string | null;
  image_url: string | null;
  enclosure_url: string | null;
  enclosure_type: string | null;
  enclosure_length: number | null;
  /** Measured from the download once there has been one, and until then taken from the feed. */
  duration_seconds: number | null;
  is_measured: number;
  /** The feed's duration, once `duration_seconds` is measured. */
  feed_seconds: number | null;
  season: number | null;
  number: number | null;
  listing: 'current' | 'gone' | 'archive';
  digest: string;
  position_seconds: number | null;
  /** Its `position_at` when it was last marked as unplayed. */
  unplayed_position_at: string | null;
  position_at: string | null;
  favourite: number;
}

export function findEpisodeRow(db: Database, id: string): EpisodeRow | undefined {
  return db.get('SELECT * FROM episodes WHERE id = ?', id);
}

export function byGuid(db: Database, showId: string, guid: string | null): EpisodeRow | undefined {
  return db.get('SELECT * FROM episodes WHERE show_id = ? AND guid = ?', showId, guid);
}

export function episodeRow(db: Database, id: string): EpisodeRow {
  const episode = findEpisodeRow(db, id);
  if (!episode) throw new AppError('not-found', `There is no episode with the id "${id}".`);
  return episode;
}

export function notesOf(db: Database, episode: Pick<EpisodeRow, 'row'>): string | null {
  const sql = 'SELECT html FROM episode_notes WHERE episode_row = ?';
  return db.column<string>(sql, episode.row)[0] || null;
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

export function requireEpisodes(db: Database, ids: readonly string[]): void {
  const [unknown] = db.column<string>(
    'SELECT value FROM json_each(?) WHERE value NOT IN (SELECT id FROM episodes) LIMIT 1',
    JSON.stringify(ids),
  );
  if (unknown !== undefined) episodeRow(db, unknown);
}

/** An episode that is played already keeps its date. An unknown id stops the whole change. */
export function markPlayed(db: Database, ids: readonly string[], played = true): void {
  const now = new Date().toISOString();
  const unplay =
    'UPDATE episodes SET played_at = NULL, unplayed_position_at = position_at WHERE id = ?';
  const unqueue = 'DELETE FROM playlist_episodes WHERE playlist_id = ? AND episode_id = ?';
  db.transaction(() => {
    for (const id of ids) {
      episodeRow(db, id);
      if (played)
        db.run(`UPDATE episodes SET played_at = ? WHERE id = ? AND ${AWAITS_PLAYING}`, now, id);
      else db.run(unplay, id);
      // The trigger misses an episode that was queued to be heard again.
      if (played) db.run(unqueue, QUEUE_ID, id);
    }
  });
}

export function ofShow(db: Database, showId: string): EpisodeRow[] {
  return db.all('SELECT * FROM episodes WHERE show_id = ?', showId);
}

export function ofShowInOrder(db: Database, showId: string): EpisodeRow[] {
  return db.all('SELECT * FROM episodes WHERE show_id = ? ORDER BY position', showId);
}

/** When a show's latest episodes were published, newest first. */
export function latestDates(db: Database, showId: string, count: number): string[] {
  return db.column(
    'SELECT published_at FROM episodes WHERE show_id = ? AND published_at NOT NULL ORDER BY sort_at DESC LIMIT ?',
    ...[showId, count],
  );
}

export function idsOfShow(db: Database, showId: string): string[] {
  return db.column('SELECT id FROM episodes WHERE show_id = ?', showId);
}

const FEED_COLUMNS = [
  'guid',
  'title',
  'author',
  'link',
  'image_url',
  'published_at',
  'utc_offset',
  'duration_seconds',
  'season',
  'number',
  'enclosure_url',
  'enclosure_type',
  'enclosure_length',
  'digest',
] as const;

/** The columns of an episode that come from its feed. */
export type FeedColumns = Pick<EpisodeRow, (typeof FEED_COLUMNS)[number]>;

const INSERT_EPISODE = `
  INSERT INTO episodes (id, show_id, position, place, sort_at, is_new, listing, ${FEED_COLUMNS.join()})
  VALUES (?, ?, ?, ?, ?, ?, ?, ${FEED_COLUMNS.map(() => '?').join()})`;

/** A version 7 UUID, which starts with the time. Random ids would each dirty another page of their index. */
function orderedUuid(): string {
  const time = Date.now().toString(16).padStart(12, '0');
  return `${time.slice(0, 8)}-${time.slice(8)}-7${randomUUID().slice(15)}`;
}

export function lastPosition(db: Database, showId: string): number {
  const sql = 'SELECT max(position) FROM episodes WHERE show_id = ?';
  return db.column<number | null>(sql, showId)[0] ?? 0;
}

/** Adds an episode at the end of its show. */
export function createEpisode(
  db: Database,
  showId: string,
  facts: Partial<FeedColumns> & Pick<FeedColumns, 'title' | 'digest'>,
  {
    isNew = false,
    listing = 'current',
    position = lastPosition(db, showId) + 1,
    sortAt = facts.published_at ?? null,
  }: {
    isNew?: boolean;
    position?: number;
    sortAt?: string | null;
    listing?: EpisodeRow['listing'];
  } = {},
): Pick<EpisodeRow, 'row' | 'id'> {
  const id = orderedUuid();
  const values = FEED_COLUMNS.map((column) => facts[column] ?? null);
  const own = [id, showId, position, position, sortAt, Number(isNew), listing];
  const row = db.insert(INSERT_EPISODE, ...own, ...values);
  return { id, row };
}

export function updateFromFeed(db: Database, row: number, item: FeedColumns): void {
  db.run(
    `UPDATE episodes SET guid = @guid, title = @title, author = @author, link = @link, image_url = @image_url,
       published_at = coalesce(@published_at, published_at),
       utc_offset = iif(@published_at IS NULL, utc_offset, @utc_offset),
       duration_seconds = iif(is_measured, duration_seconds, coalesce(@duration_seconds, duration_seconds)),
       feed_seconds = iif(is_measured, coalesce(@duration_seconds, feed_seconds), NULL), season = @season, number = @number,
       enclosure_url = @enclosure_url, enclosure_type = @enclosure_type, enclosure_length = @enclosure_length,
       digest = @digest, listing = 'current'
     WHERE row = @row`,
    { ...item, row },
  );
}

export function saveNotes(
  db: Database,
  row: number,
  item: { notes: string; details: string },
): void {
  db.run('INSERT OR REPLACE INTO episode_notes VALUES (?, ?, ?)', row, item.notes, item.details);
}

export function markGoneFromFeed(db: Database, row: number): void {
  db.run("UPDATE episodes SET listing = 'gone' WHERE row = ?", row);
}
