export const podping = `
CREATE TABLE podping_state (
  block INTEGER,                          -- the last Hive block read
  last_sent_at TEXT
) STRICT;
INSERT INTO podping_state DEFAULT VALUES;

CREATE TABLE podping_outbox (
  row INTEGER PRIMARY KEY AUTOINCREMENT,
  url TEXT NOT NULL,
  reason TEXT NOT NULL,
  medium TEXT NOT NULL,
  queued_at TEXT NOT NULL,
  repeats INTEGER NOT NULL DEFAULT 0,
  attempts INTEGER NOT NULL DEFAULT 0,
  retry_at TEXT,
  error TEXT,
  UNIQUE (url, reason, medium)
) STRICT;
CREATE INDEX podping_outbox_order ON podping_outbox (reason != 'live', row);

CREATE TABLE podping_publishers (
  name TEXT PRIMARY KEY COLLATE NOCASE,
  token_hash TEXT NOT NULL UNIQUE,        -- SHA-256, in hex
  created_at TEXT NOT NULL
) STRICT;
`;
