import path from 'node:path';
import { DIRECTORY_MIGRATIONS } from '../../platform/db/crawl-schema.ts';
import { Database } from '../../platform/db/database.ts';
import type { Home } from '../../platform/home.ts';
import { searchExpression } from '../../store/search-index.ts';
import type { Directory, Listing } from './directories.ts';

export const LOCAL_DIRECTORY = 'Local directory';
const MAX_RESULTS = 50;
const MIN_PREFIX_LENGTH = 2;
const COLUMNS = `url, listings.title, listings.author, image_url AS imageUrl,
  episode_count AS episodeCount, latest_at AS latestAt, NULL AS appleId`;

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

/** Null until a crawl has listed a show. */
export function localDirectory(home: Home): Directory | null {
  try {
    if (!withDirectory(home, (db) => db.get<object>('SELECT 1 FROM listings'))) return null;
  } catch {
    // The search meets the same fault, and reports it beside the other directories' results.
  }
  return {
    name: LOCAL_DIRECTORY,
    search: (words) => Promise.resolve().then(() => searchListings(home, words)),
  };
}
