import type { Database } from '../db/database.ts';

/** The queue comes first. */
export function playlistNames(db: Database): { id: string; name: string }[] {
  return db.all("SELECT id, name FROM playlists ORDER BY id != 'queue', name");
}

/** In playing order. Empty for a playlist that is gone. */
export function playlistEpisodeIds(db: Database, playlistId: string): string[] {
  return db.column(
    'SELECT episode_id FROM playlist_episodes WHERE playlist_id = ? ORDER BY place',
    playlistId,
  );
}
