/** A crawl's state. The table names are prefixed, because stophammer-crawler may share the file. */
const CRAWL_STATE = `
CREATE TABLE crawl_cursors (name TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;

CREATE TABLE crawl_outcomes (
  url TEXT PRIMARY KEY,
  destination TEXT NOT NULL,
  outcome TEXT NOT NULL,
  reason TEXT,
  http_status INTEGER,
  non_music INTEGER NOT NULL,
  trusted INTEGER NOT NULL,
  content_hash TEXT,
  etag TEXT,
  last_modified TEXT,
  attempts INTEGER NOT NULL,
  attempted_at INTEGER NOT NULL,
  duration_ms INTEGER NOT NULL
) STRICT;
CREATE INDEX crawl_outcomes_by_kind ON crawl_outcomes (outcome, attempted_at);

CREATE TABLE crawl_queue (
  url TEXT PRIMARY KEY,
  due_at INTEGER NOT NULL,
  pings INTEGER NOT NULL DEFAULT 1,
  failures INTEGER NOT NULL DEFAULT 0
) STRICT;
CREATE INDEX crawl_queue_by_time ON crawl_queue (due_at);
`;

const LISTINGS = `
CREATE TABLE listings (
  id INTEGER PRIMARY KEY,
  url TEXT NOT NULL UNIQUE,
  crawled_url TEXT NOT NULL,
  title TEXT NOT NULL,
  author TEXT,
  image_url TEXT,
  episode_count INTEGER NOT NULL,
  latest_at TEXT
) STRICT;
CREATE INDEX listings_by_crawled_url ON listings (crawled_url);

CREATE VIRTUAL TABLE listing_search USING fts5 (
  title, author, about, content = '', contentless_delete = 1
);
CREATE TRIGGER listing_removed AFTER DELETE ON listings BEGIN
  DELETE FROM listing_search WHERE rowid = old.id;
END;
`;

export const CRAWL_STATE_MIGRATIONS = [CRAWL_STATE];
/** The directory holds the state of the crawls that fill it, so the two never disagree. */
export const DIRECTORY_MIGRATIONS = [CRAWL_STATE + LISTINGS];
