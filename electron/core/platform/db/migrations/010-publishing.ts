export const publishing = `
CREATE TABLE publications (
  id TEXT PRIMARY KEY,
  name TEXT NOT NULL UNIQUE,
  record TEXT NOT NULL                    -- as JSON, like the other records here
) STRICT;

CREATE TABLE published_episodes (
  id TEXT PRIMARY KEY,
  publication_id TEXT NOT NULL REFERENCES publications ON DELETE CASCADE,
  record TEXT NOT NULL
) STRICT;
CREATE INDEX published_episodes_by_show ON published_episodes (publication_id);

-- What Podferry has put on each target, and so may replace or clean up.
CREATE TABLE uploads (
  publication_id TEXT NOT NULL REFERENCES publications ON DELETE CASCADE,
  target TEXT NOT NULL,
  name TEXT NOT NULL,
  host_key TEXT NOT NULL,
  md5 TEXT,                               -- null while it is on its way
  size INTEGER,
  unnamed_since TEXT,                     -- when a feed that no longer names it went up
  PRIMARY KEY (publication_id, target, name)
) STRICT;

CREATE TABLE upload_runs (
  row INTEGER PRIMARY KEY,
  publication_id TEXT NOT NULL REFERENCES publications ON DELETE CASCADE,
  record TEXT NOT NULL
) STRICT;
`;
