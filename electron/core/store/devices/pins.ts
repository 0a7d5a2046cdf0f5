import type { Device, PinnedEpisode } from '#shared/contract/devices.ts';
import type { Database } from '../../platform/db/database.ts';
import { episodeRow } from '../episodes.ts';
import { showRow } from '../shows.ts';
import { CURRENT_PINS } from './current-pins.ts';

interface Selection {
  deviceId: string;
  episodeIds: readonly string[];
  showIds: readonly string[];
}

/** The episodes that a device's show pins cover, also those whose downloads were deleted. */
export const IN_PINNED_SHOW = `
  SELECT e.id FROM show_pins p
  LEFT JOIN episodes start ON p.by_place AND start.show_id = p.show_id AND start.position = p.from_position
  JOIN episodes e ON e.show_id = p.show_id AND coalesce(e.place >= start.place, e.position >= p.from_position)
  WHERE p.device_id = @device AND e.played_at IS NULL AND e.listing != 'archive'`;

/** The episodes that a device's show pins bring along. */
export const SHOW_PINNED = `${IN_PINNED_SHOW} AND e.deleted_at IS NULL`;

export const EPISODE_PINNED = `SELECT episode_id FROM ${CURRENT_PINS} WHERE device_id = @device`;

/** Returns the number of episodes that the pins bring. */
export function pin(
  db: Database,
  { deviceId, episodeIds, showIds }: Selection,
  latest?: number,
): number {
  return db.transaction(() => {
    for (const id of episodeIds) {
      db.run(
        'INSERT OR REPLACE INTO episode_pins VALUES (?, ?, 0, NULL)',
        deviceId,
        episodeRow(db, id).id,
      );
    }
    let pinned = new Set(episodeIds).size;
    for (const id of showIds) {
      const positions = db.column<number>(
        `SELECT position FROM episodes WHERE show_id = ? AND played_at IS NULL AND listing != 'archive'
           AND (deleted_at IS NULL OR id IN (SELECT episode_id FROM device_contents WHERE device_id = ?))
         ORDER BY ${latest === undefined ? 'position' : 'place'} DESC LIMIT ?`,
        ...[showRow(db, id).id, deviceId, latest ?? -1],
      );
      db.run(
        'INSERT OR REPLACE INTO show_pins VALUES (?, ?, ?, ?)',
        deviceId,
        id,
        positions.at(-1) ?? 0,
        Number(latest !== undefined),
      );
      pinned += positions.length;
    }
    return pinned;
  });
}

/** Pins episodes until they are played. One that is kept stays kept. */
export function send(db: Database, deviceId: string, episodeIds: readonly string[]): number {
  db.transaction(() => {
    for (const id of episodeIds) {
      db.run(
        `INSERT INTO episode_pins VALUES (?, ?, 1, ?)
         ON CONFLICT DO UPDATE SET played_before = excluded.played_before WHERE until_played`,
        ...[deviceId, id, episodeRow(db, id).played_at],
      );
    }
  });
  return new Set(episodeIds).size;
}

/** For after a sync. Until then, marking a sent episode as unplayed brings its pin back. */
export function dropEndedPins(db: Database, device: string): void {
  db.run(
    `DELETE FROM episode_pins WHERE device_id = @device AND episode_id NOT IN (${EPISODE_PINNED})
       AND episode_id NOT IN (SELECT episode_id FROM device_contents WHERE device_id = @device)`,
    { device },
  );
}

export function unpin(db: Database, { deviceId, episodeIds, showIds }: Selection): void {
  db.transaction(() => {
    for (const id of episodeIds) {
      db.run('DELETE FROM episode_pins WHERE device_id = ? AND episode_id = ?', deviceId, id);
    }
    for (const id of showIds) {
      db.run('DELETE FROM show_pins WHERE device_id = ? AND show_id = ?', deviceId, id);
    }
  });
}

export function pinnedEpisodes(db: Database, device: string): PinnedEpisode[] {
  const rows = db.all<Omit<PinnedEpisode, 'kept'> & { kept: number }>(
    `SELECT e.id, e.title, s.title AS podcastTitle, NOT until_played AS kept FROM ${CURRENT_PINS}
     JOIN episodes e ON e.id = episode_id JOIN shows s ON s.id = e.show_id
     WHERE device_id = ? ORDER BY s.title, e.place`,
    device,
  );
  return rows.map((row) => ({ ...row, kept: row.kept === 1 }));
}

export function pinSummary(
  db: Database,
  device: string,
): Pick<Device, 'pinnedShows' | 'pinnedEpisodeCount'> {
  return {
    pinnedShows: db.all(
      'SELECT id, title FROM show_pins JOIN shows ON id = show_id WHERE device_id = ? AND subscribed ORDER BY title',
      device,
    ),
    pinnedEpisodeCount: db.column(EPISODE_PINNED, { device }).length,
  };
}
