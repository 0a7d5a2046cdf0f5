const NOW = "strftime('%Y-%m-%dT%H:%M:%fZ', 'now')";

export const upkeep = `
ALTER TABLE shows ADD COLUMN upkeep TEXT NOT NULL DEFAULT '{}'; -- its own rules, as JSON
ALTER TABLE episodes ADD COLUMN tidied_at TEXT;       -- when upkeep deleted its file, or missed it
ALTER TABLE downloads ADD COLUMN served TEXT;         -- the server's name and date for the file, as JSON

CREATE TABLE episode_upkeep (
  episode_id TEXT PRIMARY KEY REFERENCES episodes (id) ON DELETE CASCADE,
  downloaded_at TEXT,
  server_modified_at TEXT,
  checked_at TEXT,                        -- when the server was last asked for a newer copy
  tried_at TEXT,                          -- when upkeep last queued it
  declined INTEGER NOT NULL DEFAULT 0     -- the user cancelled its download
) STRICT;
INSERT INTO episode_upkeep (episode_id, downloaded_at) SELECT episode_id, ${NOW} FROM files;

-- Rows of files, kept in case the files come back.
CREATE TABLE vanished_files (
  episode_id TEXT PRIMARY KEY REFERENCES episodes (id) ON DELETE CASCADE,
  path TEXT NOT NULL,
  size INTEGER NOT NULL,
  modified_ms REAL NOT NULL,
  hash TEXT NOT NULL,
  marks TEXT NOT NULL
) STRICT;

-- Has a row after a restore, until the user has seen what the restored rules would delete.
CREATE TABLE upkeep_hold (since TEXT NOT NULL) STRICT;

CREATE TABLE gpodder_state (
  account TEXT NOT NULL,
  subscriptions_since INTEGER NOT NULL DEFAULT 0,
  actions_since INTEGER NOT NULL DEFAULT 0,
  synced_at TEXT,
  error TEXT
) STRICT;

-- The subscriptions that the server is known to have, as it spells them.
CREATE TABLE gpodder_shows (
  url TEXT PRIMARY KEY,
  show_id TEXT REFERENCES shows ON DELETE CASCADE, -- null until its feed could be read
  problem TEXT                            -- why it could not be, or that the server refused it
) STRICT;

-- What was heard elsewhere, until its episode is known here.
CREATE TABLE gpodder_inbox (
  podcast TEXT NOT NULL,
  episode TEXT NOT NULL,
  guid TEXT,
  at TEXT NOT NULL,
  position REAL NOT NULL,
  total REAL,
  PRIMARY KEY (podcast, episode)
) STRICT;

CREATE TABLE listening_changes (
  episode_id TEXT PRIMARY KEY REFERENCES episodes (id) ON DELETE CASCADE,
  changed_at TEXT NOT NULL,
  unsent INTEGER NOT NULL DEFAULT 1,      -- counts up, so that a change during a sync is not missed
  remote_at TEXT                          -- of the newest action that came from the server
) STRICT;
INSERT INTO listening_changes (episode_id, changed_at)
  SELECT id, coalesce(played_at, position_at, ${NOW}) FROM episodes
  WHERE played_at NOT NULL OR position_seconds > 0;

CREATE TRIGGER note_listening AFTER UPDATE OF played_at, position_seconds ON episodes
WHEN (old.played_at IS NULL) != (new.played_at IS NULL)
  OR (new.played_at IS NULL AND old.position_seconds IS NOT new.position_seconds)
BEGIN
  INSERT INTO listening_changes (episode_id, changed_at) VALUES (new.id, coalesce(new.played_at, ${NOW}))
  ON CONFLICT DO UPDATE SET changed_at = max(changed_at, excluded.changed_at), unsent = unsent + 1;
END;
`;
