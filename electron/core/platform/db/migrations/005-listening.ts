export const listening = `
ALTER TABLE episodes ADD COLUMN position_seconds REAL;
ALTER TABLE episodes ADD COLUMN position_at TEXT;  -- when the position was last set
ALTER TABLE episodes ADD COLUMN favourite INTEGER NOT NULL DEFAULT 0;
ALTER TABLE episodes ADD COLUMN imported TEXT;     -- the state last taken over from another app
`;
