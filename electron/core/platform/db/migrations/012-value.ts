export const value = `
-- One row at most. A connection's secret is among the secrets.
CREATE TABLE wallet (
  id TEXT NOT NULL,
  kind TEXT NOT NULL,
  name TEXT NOT NULL,
  can_keysend INTEGER NOT NULL
) STRICT;

-- The ledger. It refers to no show or episode, so that it outlives them.
CREATE TABLE payments (
  row INTEGER PRIMARY KEY,
  id TEXT NOT NULL UNIQUE,
  batch TEXT NOT NULL,
  at TEXT NOT NULL,                       -- when it was recorded, and then when it was sent
  kind TEXT NOT NULL,
  state TEXT NOT NULL,
  wallet_id TEXT,
  show_title TEXT NOT NULL,
  episode_title TEXT,
  name TEXT,
  address TEXT,
  msat INTEGER NOT NULL CHECK (msat >= 0),
  fee_msat INTEGER CHECK (fee_msat >= 0),
  message TEXT,
  note TEXT,
  payment_hash TEXT UNIQUE,
  invoice TEXT,
  expires_at TEXT
) STRICT;
CREATE INDEX payments_by_batch ON payments (batch);
CREATE INDEX payments_by_state ON payments (state, at);

CREATE TABLE stream_rates (
  show_id TEXT PRIMARY KEY REFERENCES shows ON DELETE CASCADE,
  sats_per_minute INTEGER NOT NULL CHECK (sats_per_minute > 0)
) STRICT;

-- Heard in the window, and waiting for its batch.
CREATE TABLE stream_heard (
  show_id TEXT NOT NULL REFERENCES stream_rates ON DELETE CASCADE,
  target TEXT NOT NULL,                   -- JSON
  time_split INTEGER NOT NULL,            -- its place in the block, or -1
  seconds REAL NOT NULL,                  -- a moment that was heard in it, the latest
  speed REAL NOT NULL,
  ms INTEGER NOT NULL,
  sixtieths INTEGER NOT NULL,             -- of a millisat: milliseconds times sats a minute
  PRIMARY KEY (show_id, target, time_split)
) STRICT;

-- Shared out, and waiting to reach what the recipient can take.
CREATE TABLE stream_owed (
  show_id TEXT NOT NULL REFERENCES stream_rates ON DELETE CASCADE,
  payee TEXT NOT NULL,
  msat INTEGER NOT NULL CHECK (msat >= 0),
  details TEXT NOT NULL,                  -- JSON
  PRIMARY KEY (show_id, payee)
) STRICT;

-- Heard on a synced player, and neither paid nor declined.
CREATE TABLE player_stretches (
  row INTEGER PRIMARY KEY AUTOINCREMENT,
  show_id TEXT NOT NULL REFERENCES stream_rates ON DELETE CASCADE,
  episode_id TEXT NOT NULL REFERENCES episodes (id) ON DELETE CASCADE,
  from_seconds REAL NOT NULL,
  to_seconds REAL NOT NULL
) STRICT;
CREATE INDEX player_stretches_by_episode ON player_stretches (episode_id);
`;
