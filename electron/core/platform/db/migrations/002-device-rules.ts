export const deviceRules = `
ALTER TABLE devices ADD COLUMN rules TEXT NOT NULL DEFAULT '{}';
ALTER TABLE devices ADD COLUMN suggestion_declined INTEGER NOT NULL DEFAULT 0;

CREATE TABLE device_syncs (
  row INTEGER PRIMARY KEY,
  device_id TEXT NOT NULL REFERENCES devices ON DELETE CASCADE ON UPDATE CASCADE,
  record TEXT NOT NULL                    -- as JSON
) STRICT;
CREATE INDEX device_syncs_by_device ON device_syncs (device_id, row);

CREATE TABLE playlists (
  id TEXT PRIMARY KEY,
  name TEXT NOT NULL,
  rule TEXT                               -- as JSON; null for one that is filled by hand
) STRICT;
INSERT INTO playlists VALUES ('queue', 'Queue', NULL);

CREATE TABLE playlist_episodes (
  playlist_id TEXT NOT NULL REFERENCES playlists ON DELETE CASCADE,
  episode_id TEXT NOT NULL REFERENCES episodes (id) ON DELETE CASCADE,
  place INTEGER NOT NULL,
  PRIMARY KEY (playlist_id, episode_id)
) STRICT;
`;
