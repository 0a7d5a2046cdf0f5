export const showEdits = `
-- A show whose settings are all at their defaults has no row.
CREATE TABLE show_edits (
  show_id TEXT PRIMARY KEY REFERENCES shows ON DELETE CASCADE,
  edits TEXT NOT NULL                     -- JSON
) STRICT;

-- The last position that each player has reported.
CREATE TABLE device_positions (
  device_id TEXT NOT NULL REFERENCES devices ON DELETE CASCADE ON UPDATE CASCADE,
  episode_id TEXT NOT NULL REFERENCES episodes (id) ON DELETE CASCADE,
  seconds REAL NOT NULL,
  PRIMARY KEY (episode_id, device_id)
) STRICT;

ALTER TABLE episodes ADD COLUMN unplayed_position_at TEXT;  -- its position_at when it was marked as unplayed
`;
