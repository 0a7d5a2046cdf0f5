import type { Playlist } from '#shared/contract/playlists.ts';
import { AppError } from '#shared/errors.ts';
import { playlistRule, QUEUE_ID } from '#shared/playlist-rule.ts';
import type { Database } from '../platform/db/database.ts';

interface PlaylistRow {
  id: string;
  name: string;
  rule: string | null;
}

function toPlaylist({ id, name, rule }: PlaylistRow): Playlist {
  return { id, name, rule: rule === null ? null : playlistRule.parse(JSON.parse(rule)) };
}

export function listPlaylists(db: Database): Playlist[] {
  return db
    .all<PlaylistRow>('SELECT * FROM playlists ORDER BY id != ?, name COLLATE NOCASE', QUEUE_ID)
    .map(toPlaylist);
}

export function playlistById(db: Database, id: string): Playlist {
  const row = db.get<PlaylistRow>('SELECT * FROM playlists WHERE id = ?', id);
  if (!row) throw new AppError('not-found', `There is no playlist with the id "${id}".`);
  return toPlaylist(row);
}

/** The queue comes first. */
export function playlistNames(db: Database): { id: string; name: string }[] {
  return listPlaylists(db).map(({ id, name }) => ({ id, name }));
}

export function create(db: Database, { id, name, rule }: Playlist): void {
  db.run('INSERT INTO playlists VALUES (?, ?, ?)', id, name, rule && JSON.stringify(rule));
}

export function update(db: Database, id: string, { name, rule }: Partial<Playlist>): void {
  db.run(
    'UPDATE playlists SET name = coalesce(?, name), rule = coalesce(?, rule) WHERE id = ?',
    ...[name, rule && JSON.stringify(rule), id],
  );
}

export function remove(db: Database, id: string): void {
  db.run('DELETE FROM playlists WHERE id = ?', id);
}
