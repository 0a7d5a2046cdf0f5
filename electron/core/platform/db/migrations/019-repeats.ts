export const repeats = `
-- A show without a row is not analysed.
CREATE TABLE repeat_settings (
  show_id TEXT PRIMARY KEY REFERENCES shows ON DELETE CASCADE,
  mode TEXT NOT NULL                      -- 'ask' or 'on'
) STRICT;

-- The episodes that were analysed, in that order. A row outlives its download.
CREATE TABLE repeat_episodes (
  row INTEGER PRIMARY KEY AUTOINCREMENT,
  episode_id TEXT NOT NULL UNIQUE REFERENCES episodes (id) ON DELETE CASCADE,
  hash TEXT NOT NULL,                     -- of the file
  seconds REAL NOT NULL,                  -- 0 if the file cannot be decoded
  original TEXT NOT NULL,                 -- the episode that it is a rerun of, or its own id
  fingerprint BLOB                        -- kept for the latest episodes only
) STRICT;

CREATE TABLE repeats (
  id TEXT PRIMARY KEY,
  show_id TEXT NOT NULL REFERENCES shows ON DELETE CASCADE,
  choice TEXT,                            -- 'skip' or 'keep'
  fingerprint BLOB NOT NULL
) STRICT;
CREATE INDEX repeats_by_show ON repeats (show_id);

CREATE TABLE repeat_occurrences (
  episode_id TEXT NOT NULL REFERENCES repeat_episodes (episode_id) ON DELETE CASCADE,
  repeat_id TEXT NOT NULL REFERENCES repeats ON DELETE CASCADE,
  start_seconds REAL NOT NULL,
  end_seconds REAL NOT NULL,
  origin_seconds REAL NOT NULL,           -- where the repeat's fingerprint begins in the episode
  PRIMARY KEY (episode_id, start_seconds)
) STRICT, WITHOUT ROWID;
CREATE INDEX repeat_occurrences_by_repeat ON repeat_occurrences (repeat_id);
`;
