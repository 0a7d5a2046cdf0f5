import type { PlaylistSize } from '#shared/contract/playlists.ts';
import type { Database } from '../../platform/db/database.ts';
import { episodeSql, sqlLimit } from '../../store/episode-query.ts';
import { listPlaylists } from '../../store/playlists.ts';
import { listEpisodeIds } from '../library/episodes.ts';

/** The queue comes first. */
export function playlistNames(db: Database): { id: string; name: string }[] {
  return listPlaylists(db).map(({ id, name }) => ({ id, name }));
}

/** In playing order. Empty for a playlist that is gone. */
export function playlistEpisodeIds(db: Database, playlistId: string): string[] {
  const exists = db.get('SELECT 1 FROM playlists WHERE id = ?', playlistId);
  return exists ? listEpisodeIds({ db }, { playlistId }) : [];
}

export function playlistSize(db: Database, playlistId: string): PlaylistSize {
  const { from, order, values, most } = episodeSql(db, { playlistId });
  const cut = most === Infinity ? '' : `ORDER BY ${order} LIMIT ${sqlLimit(most)}`;
  return db.get(
    `SELECT count(*) AS count, total(duration_seconds) AS seconds
     FROM (SELECT e.duration_seconds ${from} ${cut})`,
    values,
  ) as PlaylistSize;
}
