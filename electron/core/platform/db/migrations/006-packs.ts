export const packs = `
CREATE TABLE packs (id TEXT PRIMARY KEY, pack TEXT NOT NULL) STRICT;                -- as JSON
CREATE TABLE radio_settings (name TEXT PRIMARY KEY, changes TEXT NOT NULL) STRICT;  -- as JSON
`;
