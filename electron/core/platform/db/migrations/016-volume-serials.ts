export const volumeSerials = `
ALTER TABLE devices ADD COLUMN serial TEXT;  -- the volume's, for when the identity file cannot tell
`;
