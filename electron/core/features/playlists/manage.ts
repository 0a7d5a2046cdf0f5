import { randomUUID } from 'node:crypto';
import type { ValidInputOf } from '#shared/contract/index.ts';
import type { Playlist } from '#shared/contract/playlists.ts';
import { AppError } from '#shared/errors.ts';
import { collisionKey } from '#shared/naming/safe-name.ts';
import { QUEUE_ID } from '#shared/playlist-rule.ts';
import type { Database } from '../../platform/db/database.ts';
import * as playlistStore from '../../store/playlists.ts';

/** A name also names a file on a device, where case makes no difference. */
function requireFreeName(db: Database, id: string, name: string): void {
  const other = playlistStore
    .listPlaylists(db)
    .find((each) => each.id !== id && collisionKey(each.name) === collisionKey(name));
  if (other)
    throw new AppError('invalid-input', `There is already a playlist called "${other.name}".`);
}

function editablePlaylist(db: Database, id: string): Playlist {
  if (id === QUEUE_ID)
    throw new AppError('invalid-input', 'The queue cannot be renamed, given a rule or deleted.');
  return playlistStore.playlistById(db, id);
}

export function createPlaylist(
  db: Database,
  { name, rule }: ValidInputOf<'playlists.create'>,
): Playlist {
  const id = randomUUID();
  requireFreeName(db, id, name);
  playlistStore.create(db, { id, name, rule });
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
  playlistStore.update(db, playlistId, { name, rule });
}

export function deletePlaylist(db: Database, playlistId: string): void {
  playlistStore.remove(db, editablePlaylist(db, playlistId).id);
}
