export const lengths = `
-- The measured length of each file's content. Null where it could not be measured.
CREATE TABLE audio_lengths (hash TEXT PRIMARY KEY, seconds REAL) STRICT, WITHOUT ROWID;
CREATE INDEX files_by_hash ON files (hash);

-- Once duration_seconds is measured, what the feed says is kept in feed_seconds.
ALTER TABLE episodes ADD COLUMN is_measured INTEGER NOT NULL DEFAULT 0;
ALTER TABLE episodes ADD COLUMN feed_seconds REAL;
`;
