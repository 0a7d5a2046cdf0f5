export const player = `
CREATE TABLE show_listening (
  show_id TEXT PRIMARY KEY REFERENCES shows ON DELETE CASCADE,
  speed REAL NOT NULL DEFAULT 1,
  allows_pictures INTEGER NOT NULL DEFAULT 0
) STRICT;

CREATE INDEX episodes_in_progress ON episodes (position_at) WHERE position_seconds > 0;

CREATE TABLE transcripts (
  episode_row INTEGER PRIMARY KEY REFERENCES episodes ON DELETE CASCADE,
  language TEXT NOT NULL,
  offer TEXT NOT NULL                     -- digest of the addresses that the feed gave then
) STRICT;

CREATE TABLE transcript_lines (
  row INTEGER PRIMARY KEY,
  episode_row INTEGER NOT NULL REFERENCES transcripts ON DELETE CASCADE,
  start_seconds REAL,
  end_seconds REAL,
  speaker TEXT,
  text TEXT NOT NULL
) STRICT;
CREATE INDEX transcript_lines_by_episode ON transcript_lines (episode_row);

CREATE VIRTUAL TABLE transcript_search USING fts5(
  text, content = '', contentless_delete = 1, tokenize = 'unicode61 remove_diacritics 2'
);
CREATE TRIGGER transcript_line_deleted AFTER DELETE ON transcript_lines BEGIN
  DELETE FROM transcript_search WHERE rowid = old.row;
END;
`;
