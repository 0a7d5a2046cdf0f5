import path from 'node:path';
import { DIRECTORY_MIGRATIONS } from '../platform/db/crawl-schema.ts';
import { Database } from '../platform/db/database.ts';
import type { Home } from '../platform/home.ts';
import { searchExpression } from './search-index.ts';

const MAX_RESULTS = 50;
const MIN_PREFIX_LENGTH = 2;
const COLUMNS = `url, listings.title, listings.author, image_url AS imageUrl,
  episode_count AS episodeCount, latest_at AS latestAt, NULL AS appleId`;

/** A show in the local directory, which a crawl fills and discovery searches. */
interface Listing {
  url: string;
  title: string;
  author: string | null;
  imageUrl: string | null;
  episodeCount: number;
  latestAt: string | null;
  appleId: null;
}

export interface NewListing extends Omit<Listing, 'url' | 'appleId'> {
  /** Title, author and description, in the form that the search index takes. */
  words: [string, string, string];
}

export const directoryFile = (home: Home): string => path.join(home.folder, 'directory.db');

export const openDirectory = (home: Home): Database =>
  new Database(directoryFile(home), DIRECTORY_MIGRATIONS);

/** Gives undefined, and makes no file, where nothing was ever crawled. */
export function withDirectory<Value>(home: Home, use: (db: Database) => Value): Value | undefined {
  const db = openDirectory(home);
  try {
    return db.exists ? use(db) : undefined;
  } finally {
    db.close();
  }
}

/** Best match first. With no words, the latest to be listed. */
export function searchListings(home: Home, words: string): Listing[] {
  const found = withDirectory(home, (db) =>
    words === ''
      ? db.all<Listing>(`SELECT ${COLUMNS} FROM listings ORDER BY id DESC LIMIT ${MAX_RESULTS}`)
      : db.all<Listing>(
          `SELECT ${COLUMNS} FROM listings JOIN (
             SELECT rowid, bm25(listing_search, 10, 4, 1) AS score FROM listing_search
             WHERE listing_search MATCH ? ORDER BY score LIMIT ${MAX_RESULTS}
           ) AS hits ON hits.rowid = id ORDER BY score`,
          searchExpression(words, MIN_PREFIX_LENGTH),
        ),
  );
  return found ?? [];
}

export function hasListings(home: Home): boolean {
  return withDirectory(home, (db) => db.get<object>('SELECT 1 FROM listings')) !== undefined;
}

export function countListings(db: Database): { shows: number; episodes: number } | undefined {
  return db.get(
    'SELECT count(*) AS shows, coalesce(sum(episode_count), 0) AS episodes FROM listings',
  );
}

export function addListing(
  db: Database,
  urls: { url: string; crawledUrl: string },
  { words, ...facts }: NewListing,
): void {
  db.run(
    `INSERT INTO listings (url, crawled_url, title, author, image_url, episode_count, latest_at)
     VALUES (:url, :crawledUrl, :title, :author, :imageUrl, :episodeCount, :latestAt)`,
    { ...urls, ...facts },
  );
  db.run(
    'INSERT INTO listing_search (rowid, title, author, about) VALUES (last_insert_rowid(), ?, ?, ?)',
    ...words,
  );
}

export function removeListing(db: Database, url: string): void {
  db.run('DELETE FROM listings WHERE url = :url OR crawled_url = :url', { url });
}

export function clearListings(db: Database): void {
  db.run('DELETE FROM listings');
}
