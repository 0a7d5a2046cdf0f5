export const deviceListens = `
-- The lines of a player's logs that have been taken over. They outlive a forgotten device, as its logs do.
CREATE TABLE device_listens (
  device_id TEXT NOT NULL,
  digest TEXT NOT NULL,
  PRIMARY KEY (device_id, digest)
) STRICT, WITHOUT ROWID;
`;
