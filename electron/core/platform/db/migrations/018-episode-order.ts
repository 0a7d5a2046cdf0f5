import type Sqlite from 'better-sqlite3';
import { inShowOrder, type Orderable } from '#shared/episode-order.ts';

const COLUMNS = `
ALTER TABLE episodes ADD COLUMN place INTEGER NOT NULL DEFAULT 0;  -- in its show's order, from 1
ALTER TABLE episodes ADD COLUMN sort_at TEXT;        -- its date, or that of the episode before it
ALTER TABLE episodes ADD COLUMN utc_offset INTEGER;  -- of the date as written, in minutes
ALTER TABLE shows ADD COLUMN album TEXT;             -- the title that its files carry, after a rename
-- The pin covers the episode at from_position and those after it in the show's order.
ALTER TABLE show_pins ADD COLUMN by_place INTEGER NOT NULL DEFAULT 0;

-- Only a feed can tell its time zones and which way it runs, so each is read again.
UPDATE shows SET etag = NULL, last_modified = NULL, content_hash = NULL;

DROP INDEX episodes_by_date;
DROP INDEX episodes_by_show;
DROP INDEX episodes_by_length;
DROP INDEX episodes_in_inbox;
DROP INDEX episodes_favourite;
DROP INDEX episodes_started;
DROP INDEX episodes_heard;
`;

const INDEXES = `
CREATE INDEX episodes_by_date ON episodes (sort_at, place, show_id, played_at, duration_seconds);
CREATE INDEX episodes_by_show ON episodes (show_id, sort_at, place, played_at, duration_seconds);
CREATE INDEX episodes_by_length ON episodes (duration_seconds, sort_at, place, show_id, played_at);
CREATE INDEX episodes_in_inbox ON episodes (sort_at, place, show_id, id, duration_seconds)
  WHERE is_new AND NOT dismissed AND played_at IS NULL;
CREATE INDEX episodes_favourite ON episodes (sort_at, place) WHERE favourite;
CREATE INDEX episodes_started ON episodes (sort_at, place)
  WHERE position_seconds > 0 AND played_at IS NULL;
CREATE INDEX episodes_heard ON episodes (coalesce(played_at, position_at), sort_at, place, show_id, played_at, position_at)
  WHERE coalesce(played_at, position_at) NOT NULL;

CREATE TRIGGER date_sorts_episode AFTER UPDATE OF published_at ON episodes
WHEN new.published_at IS NOT old.published_at
BEGIN
  UPDATE episodes SET sort_at = new.published_at WHERE row = new.row;
END;
`;

/** A function, because SQL cannot sort "Part 2" before "Part 10". */
export function episodeOrder(sqlite: Sqlite.Database): void {
  sqlite.exec(COLUMNS);
  const ofShow = sqlite.prepare<[unknown], Orderable & { row: number }>(
    `SELECT row, title, published_at, season, number FROM episodes WHERE show_id = ?
     ORDER BY listing != 'archive', position`,
  );
  const save = sqlite.prepare('UPDATE episodes SET place = ?, sort_at = ? WHERE row = ?');
  for (const showId of sqlite.prepare('SELECT id FROM shows').pluck().all()) {
    for (const [at, { episode, sortAt }] of inShowOrder(ofShow.all(showId)).entries())
      save.run(at + 1, sortAt, episode.row);
  }
  sqlite.exec(INDEXES);
}
