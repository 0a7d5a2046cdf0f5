import { randomUUID } from 'node:crypto';
import type { ValidInputOf } from '#shared/contract/index.ts';
import type { Playlist } from '#shared/contract/playlists.ts';
import { AppError } from '#shared/errors.ts';
import { collisionKey } from '#shared/naming/safe-name.ts';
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

/** A name also names a file on a device, where case makes no difference. */
function requireFreeName(db: Database, id: string, name: string): void {
  const other = listPlaylists(db).find(
    (each) => each.id !== id && collisionKey(each.name) === collisionKey(name),
  );
  if (other)
    throw new AppError('invalid-input', `There is already a playlist called "${other.name}".`);
}

function editablePlaylist(db: Database, id: string): Playlist {
  if (id === QUEUE_ID)
    throw new AppError('invalid-input', 'The queue cannot be renamed, given a rule or deleted.');
  return playlistById(db, id);
}

export function createPlaylist(
  db: Database,
  { name, rule }: ValidInputOf<'playlists.create'>,
): Playlist {
  const id = randomUUID();
  requireFreeName(db, id, name);
  db.run('INSERT INTO playlists VALUES (?, ?, ?)', id, name, rule && JSON.stringify(rule));
  return { id, name, rule };
}

export function updatePlaylist(
  db: Database,
  { playlistId, name, rule }: ValidInputOf<'playlists.update'>,
): void {
  const playlist = editablePlaylist(db, playlistId);
  if (rule && !playlist.rule)
    throw new AppError('invalid-input', `"${playlist.name}" is filled by hand, and takes no rule.`);
  if (name !== undefined) requireFreeName(db, playlistId, name);
  db.run(
    'UPDATE playlists SET name = coalesce(?, name), rule = coalesce(?, rule) WHERE id = ?',
    ...[name, rule && JSON.stringify(rule), playlistId],
  );
}

export function deletePlaylist(db: Database, playlistId: string): void {
  db.run('DELETE FROM playlists WHERE id = ?', editablePlaylist(db, playlistId).id);
}
