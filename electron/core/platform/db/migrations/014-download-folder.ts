export const downloadFolder = `
-- The downloads folder in which the marker file was last seen. It has one row at most.
CREATE TABLE marked_folder (path TEXT NOT NULL) STRICT;

-- Deleting a download used to drop its pins, which left a dropped file's last copy to be removed.
INSERT OR IGNORE INTO episode_pins
  SELECT device_id, episode_id FROM device_contents JOIN episodes e ON e.id = episode_id
  JOIN shows s ON s.id = e.show_id WHERE s.url IS NULL AND s.subscribed AND deleted_at NOT NULL;
`;
