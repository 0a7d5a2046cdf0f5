export const lists = `
ALTER TABLE episodes ADD COLUMN dismissed INTEGER NOT NULL DEFAULT 0;  -- taken out of the inbox

-- Each holds every column that a list filters or sorts by, so that counting reads no rows.
DROP INDEX episodes_by_date;
DROP INDEX episodes_by_show;
CREATE INDEX episodes_by_date ON episodes (published_at, position, show_id, played_at, duration_seconds);
CREATE INDEX episodes_by_show ON episodes (show_id, published_at, position, played_at, duration_seconds);
CREATE INDEX episodes_by_length ON episodes (duration_seconds, published_at, position, show_id, played_at);
CREATE INDEX episodes_in_inbox ON episodes (published_at, position, show_id, id, duration_seconds)
  WHERE is_new AND NOT dismissed AND played_at IS NULL;
CREATE INDEX episodes_favourite ON episodes (published_at, position) WHERE favourite;
CREATE INDEX episodes_started ON episodes (published_at, position)
  WHERE position_seconds > 0 AND played_at IS NULL;
CREATE INDEX episodes_played ON episodes (show_id, played_at) WHERE played_at NOT NULL;
CREATE INDEX episodes_heard ON episodes (coalesce(played_at, position_at), published_at, position, show_id, played_at, position_at)
  WHERE coalesce(played_at, position_at) NOT NULL;
CREATE INDEX playlist_order ON playlist_episodes (playlist_id, place);

-- Here, because players, imports and other computers all mark episodes.
CREATE TRIGGER played_leaves_queue AFTER UPDATE OF played_at ON episodes
WHEN new.played_at NOT NULL AND new.played_at IS NOT old.played_at
BEGIN
  DELETE FROM playlist_episodes WHERE playlist_id = 'queue' AND episode_id = new.id;
END;
`;
