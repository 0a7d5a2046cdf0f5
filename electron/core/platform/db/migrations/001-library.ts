/** Times are ISO 8601 text in UTC, and flags are 0 or 1. */
export const library = `
CREATE TABLE library (id TEXT NOT NULL) STRICT;
INSERT INTO library VALUES (lower(hex(randomblob(16))));

CREATE TABLE shows (
  id TEXT PRIMARY KEY,
  url TEXT UNIQUE,                        -- null for the show of imported files
  subscribed INTEGER NOT NULL DEFAULT 1,  -- rows outlive a subscription, so that files and marks come back
  title TEXT NOT NULL,
  author TEXT,
  description TEXT,
  link TEXT,
  image_url TEXT,
  folder TEXT NOT NULL UNIQUE,            -- inside the downloads folder
  etag TEXT,
  last_modified TEXT,
  content_hash TEXT,
  refreshed_at TEXT,
  error TEXT,
  revision INTEGER NOT NULL DEFAULT 0,    -- rises whenever its episodes are written
  is_serial INTEGER NOT NULL DEFAULT 0,
  has_login INTEGER NOT NULL DEFAULT 0,   -- the login itself is among the secrets
  paused INTEGER NOT NULL DEFAULT 0,
  ended INTEGER NOT NULL DEFAULT 0,       -- its server answered 410
  refresh_minutes INTEGER,                -- the user's choice
  next_refresh_at TEXT,
  failures INTEGER NOT NULL DEFAULT 0,    -- in a row
  retry_at TEXT,                          -- from Retry-After
  older_page_url TEXT,
  has_read_older INTEGER NOT NULL DEFAULT 0
) STRICT;

CREATE TABLE show_details (
  show_id TEXT PRIMARY KEY REFERENCES shows ON DELETE CASCADE,
  details TEXT NOT NULL                   -- the feed model's channel, as JSON
) STRICT;

CREATE TABLE former_addresses (
  url TEXT PRIMARY KEY,
  show_id TEXT NOT NULL REFERENCES shows ON DELETE CASCADE
) STRICT;

CREATE TABLE show_tags (
  show_id TEXT NOT NULL REFERENCES shows ON DELETE CASCADE,
  tag TEXT NOT NULL COLLATE NOCASE,
  PRIMARY KEY (show_id, tag)
) STRICT;

CREATE TABLE episodes (
  row INTEGER PRIMARY KEY,
  id TEXT NOT NULL UNIQUE,
  show_id TEXT NOT NULL REFERENCES shows ON DELETE CASCADE,
  position INTEGER NOT NULL,              -- the {index} token
  is_new INTEGER NOT NULL DEFAULT 0,      -- not part of the back catalogue
  deleted_at TEXT,                        -- when the user last deleted its file
  played_at TEXT,
  published_at TEXT,
  guid TEXT,
  title TEXT NOT NULL,
  author TEXT,
  link TEXT,
  image_url TEXT,
  enclosure_url TEXT,
  enclosure_type TEXT,
  enclosure_length INTEGER,
  duration_seconds REAL,
  season INTEGER,
  number REAL,
  listing TEXT NOT NULL DEFAULT 'current', -- or 'gone' from the feed, or from its 'archive'
  digest TEXT NOT NULL DEFAULT '',        -- of the item as last read
  UNIQUE (show_id, position)
) STRICT;
CREATE INDEX episodes_by_date ON episodes (published_at, position, show_id, played_at);
CREATE INDEX episodes_by_show ON episodes (show_id, published_at, position, played_at);

-- Apart from episodes, so that lists never page through the notes.
CREATE TABLE episode_notes (
  episode_row INTEGER PRIMARY KEY REFERENCES episodes ON DELETE CASCADE,
  html TEXT NOT NULL,
  details TEXT NOT NULL                   -- the feed model's item, as JSON
) STRICT;

CREATE VIRTUAL TABLE episode_search USING fts5(
  title, show, notes, content = '', contentless_delete = 1, tokenize = 'unicode61 remove_diacritics 2'
);
-- Each feed adds a segment; merging more of them at once rewrites each fewer times.
INSERT INTO episode_search (episode_search, rank) VALUES ('automerge', 12);

CREATE TABLE files (
  episode_id TEXT PRIMARY KEY REFERENCES episodes (id) ON DELETE CASCADE,
  path TEXT NOT NULL,                     -- from the downloads folder with /, or absolute
  size INTEGER NOT NULL,
  modified_ms REAL NOT NULL,
  hash TEXT NOT NULL,
  marks TEXT NOT NULL
) STRICT;

CREATE TABLE downloads (
  row INTEGER PRIMARY KEY,
  episode_id TEXT NOT NULL UNIQUE REFERENCES episodes (id) ON DELETE CASCADE,
  state TEXT NOT NULL,
  attempts INTEGER NOT NULL DEFAULT 0,
  retry_at TEXT,
  error TEXT,
  error_code TEXT,
  validator TEXT,                         -- for If-Range
  total_bytes INTEGER,
  placing TEXT                            -- intent: the file that is about to get its name
) STRICT;

-- Files that were copied to a new downloads folder, and are yet to leave the old one.
CREATE TABLE old_copies (path TEXT PRIMARY KEY, episode_id TEXT NOT NULL) STRICT;

CREATE TABLE devices (
  id TEXT PRIMARY KEY,
  label TEXT NOT NULL,
  path TEXT NOT NULL,
  kind TEXT NOT NULL,
  has_identity INTEGER NOT NULL DEFAULT 0,
  is_mount_point INTEGER NOT NULL DEFAULT 0,
  profile TEXT,
  auto_sync INTEGER NOT NULL DEFAULT 0,
  synced_at TEXT,
  attention TEXT
) STRICT;

CREATE TABLE episode_pins (
  device_id TEXT NOT NULL REFERENCES devices ON DELETE CASCADE ON UPDATE CASCADE,
  episode_id TEXT NOT NULL REFERENCES episodes (id) ON DELETE CASCADE,
  PRIMARY KEY (episode_id, device_id)
) STRICT;

CREATE TABLE show_pins (
  device_id TEXT NOT NULL REFERENCES devices ON DELETE CASCADE ON UPDATE CASCADE,
  show_id TEXT NOT NULL REFERENCES shows ON DELETE CASCADE,
  from_position INTEGER NOT NULL,
  PRIMARY KEY (device_id, show_id)
) STRICT;

-- A copy of what the manifests said at the last sync, for badges while a device is away.
CREATE TABLE device_contents (
  device_id TEXT NOT NULL REFERENCES devices ON DELETE CASCADE ON UPDATE CASCADE,
  episode_id TEXT NOT NULL REFERENCES episodes (id) ON DELETE CASCADE,
  PRIMARY KEY (episode_id, device_id)
) STRICT;
`;
