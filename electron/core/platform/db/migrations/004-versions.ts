export const versions = `
ALTER TABLE downloads ADD COLUMN source TEXT; -- the version and address that the partial file is from

CREATE TABLE episode_versions (
  episode_id TEXT PRIMARY KEY REFERENCES episodes (id) ON DELETE CASCADE,
  chosen TEXT,                            -- the user's choice; null follows the settings
  fetched TEXT,                           -- the version last downloaded and its check, as JSON
  fetched_hash TEXT                       -- of the file that it became
) STRICT;

CREATE TABLE publisher_keys (
  fingerprint TEXT PRIMARY KEY,
  name TEXT NOT NULL,
  armored TEXT NOT NULL
) STRICT;
`;
