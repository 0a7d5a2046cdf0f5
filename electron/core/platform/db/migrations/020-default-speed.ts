export const defaultSpeed = `
-- Null follows the default speed. Until now a 1 also stood for no choice.
ALTER TABLE show_listening ADD COLUMN own_speed REAL;
UPDATE show_listening SET own_speed = nullif(speed, 1);
ALTER TABLE show_listening DROP COLUMN speed;

CREATE TABLE transcript_failures (
  episode_row INTEGER PRIMARY KEY REFERENCES episodes ON DELETE CASCADE,
  failures INTEGER NOT NULL,
  retry_at TEXT NOT NULL
) STRICT;
`;
