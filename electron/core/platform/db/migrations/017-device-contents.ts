export const deviceContents = `
ALTER TABLE episode_pins ADD COLUMN until_played INTEGER NOT NULL DEFAULT 0;
ALTER TABLE episode_pins ADD COLUMN played_before TEXT;  -- its played_at when it was sent

ALTER TABLE device_contents ADD COLUMN place INTEGER;    -- in the order that the player plays them
ALTER TABLE device_contents ADD COLUMN paths TEXT;       -- a JSON array
ALTER TABLE device_contents ADD COLUMN seconds REAL;
ALTER TABLE device_contents ADD COLUMN added_at TEXT;
ALTER TABLE device_contents ADD COLUMN heard INTEGER NOT NULL DEFAULT 0;  -- by "heard up to here"
-- The latest time at which they can have arrived, so that none counts as heard too early.
UPDATE device_contents SET added_at = coalesce(
  (SELECT max(record ->> 'endedAt') FROM device_syncs WHERE device_id = device_contents.device_id),
  strftime('%Y-%m-%dT%H:%M:%fZ'));

-- The play order "by hand".
CREATE TABLE device_order (
  device_id TEXT NOT NULL REFERENCES devices ON DELETE CASCADE ON UPDATE CASCADE,
  episode_id TEXT NOT NULL REFERENCES episodes (id) ON DELETE CASCADE,
  place INTEGER NOT NULL,
  PRIMARY KEY (episode_id, device_id)
) STRICT;
`;
