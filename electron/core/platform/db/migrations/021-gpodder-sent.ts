/** Earlier versions missed actions, and sent some that no phone read. So all is read and sent again. */
export const gpodderHealing = `
UPDATE gpodder_state SET subscriptions_since = 0, reread_at = NULL;
UPDATE listening_changes SET unsent = 1
  WHERE NOT unsent AND changed_at > coalesce(remote_at, '')
    AND episode_id IN (SELECT id FROM episodes WHERE played_at NOT NULL OR position_seconds > 0);
`;

export const gpodderSent = `
ALTER TABLE gpodder_state ADD COLUMN reread_at TEXT;  -- when the whole history was last read
ALTER TABLE gpodder_state ADD COLUMN subscriptions_sent INTEGER; -- the server's time of the last upload, until read back
ALTER TABLE gpodder_shows ADD COLUMN is_listed INTEGER NOT NULL DEFAULT 0; -- the server has returned this URL
ALTER TABLE gpodder_inbox ADD COLUMN started REAL;
ALTER TABLE listening_changes ADD COLUMN sent_at TEXT;      -- the time on the last action that was sent
ALTER TABLE listening_changes ADD COLUMN remote_total REAL; -- the episode's length on another device

-- The actions that were sent, to know them when they come back. A missing number is -1.
CREATE TABLE gpodder_sent (
  episode TEXT NOT NULL,                  -- the key of its URL
  at TEXT NOT NULL,                       -- empty if it is known only from the server
  started REAL NOT NULL,
  position REAL NOT NULL,
  PRIMARY KEY (episode, position, started, at)
) STRICT, WITHOUT ROWID;

-- The shows that have been read for a second with more actions than gpodder.net's page holds.
CREATE TABLE gpodder_crowded (
  second INTEGER NOT NULL,
  podcast TEXT NOT NULL,
  PRIMARY KEY (second, podcast)
) STRICT, WITHOUT ROWID;
${gpodderHealing}`;
