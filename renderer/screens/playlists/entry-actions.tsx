import { ListEnd, ListPlus, ListStart, ListX } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Playlist } from '#shared/contract/playlists.ts';
import { plural } from '#shared/format.ts';
import { QUEUE_ID } from '#shared/playlist-rule.ts';
import { act } from '../../api/act.ts';
import { core } from '../../api/core.ts';
import { SelectField, TextField } from '../../components/forms/fields.tsx';
import { FormDialog, openDialog } from '../../components/overlays/Dialog.tsx';
import { actionsOf, type Action } from '../../components/overlays/Menu.tsx';
import type { SelectedEpisodes } from '../episodes/actions.ts';
import { LIST_KEYS } from '../episodes/list-keys.ts';
import { offerUndo, offerUndoOfMove } from '../episodes/undo.ts';
import { moveActions, type Move } from '../episodes/use-reordering.ts';

type PlaylistRef = Pick<Playlist, 'id' | 'name'>;

export const QUEUE: PlaylistRef = { id: QUEUE_ID, name: 'the queue' };
const NEW_PLAYLIST = '';

export function addToPlaylist(
  { id, name }: PlaylistRef,
  episodeIds: string[],
  at: 'first' | 'last' = 'last',
): Promise<void> {
  return offerUndo(
    act('playlists.add', { playlistId: id, episodeIds, at }),
    (episodes) => `Added ${episodes} to ${at === 'first' ? 'the top of ' : ''}${name}.`,
    { episodeIds },
  );
}

export function removeFrom({ id, name }: PlaylistRef, episodeIds: string[]): Promise<void> {
  return offerUndo(
    act('playlists.remove', { playlistId: id, episodeIds }),
    (episodes) => `Removed ${episodes} from ${name}.`,
    { episodeIds },
  );
}

interface ChoosePlaylistProps {
  playlists: Playlist[];
  count: number;
  choose: (playlist: Playlist) => void;
}

function ChoosePlaylist({ playlists, count, choose }: ChoosePlaylistProps): ReactNode {
  const [id, setId] = useState(playlists[0]?.id ?? NEW_PLAYLIST);
  const [name, setName] = useState('');
  const known = playlists.find((each) => each.id === id);
  const options = playlists.map((each) => ({ value: each.id, label: each.name }));
  return (
    <FormDialog
      title={`Add ${plural(count, 'episode')} to a playlist`}
      submitLabel="Add"
      canSubmit={known !== undefined || name.trim() !== ''}
      onSubmit={async () => choose(known ?? (await core.call('playlists.create', { name })))}
    >
      {options.length > 0 && (
        <SelectField
          label="Playlist"
          value={id}
          onChange={setId}
          options={[...options, { value: NEW_PLAYLIST, label: 'A new playlist' }]}
        />
      )}
      {!known && (
        <TextField label="Name of the new playlist" value={name} onChange={setName} autoFocus />
      )}
    </FormDialog>
  );
}

async function askForPlaylist(episodeIds: string[]): Promise<void> {
  const playlists = (await act('playlists.list', {}))?.filter(
    ({ id, rule }) => id !== QUEUE_ID && !rule,
  );
  if (!playlists) return;
  const playlist = await openDialog<Playlist>((close) => (
    <ChoosePlaylist playlists={playlists} count={episodeIds.length} choose={close} />
  ));
  if (playlist) await addToPlaylist(playlist, episodeIds);
}

export function moveInPlaylist(playlistId: string, episodeIds: string[], to: Move): Promise<void> {
  const request =
    to === 'up' || to === 'down'
      ? act('playlists.nudge', { playlistId, episodeIds, direction: to })
      : act('playlists.add', { playlistId, episodeIds, at: to });
  return offerUndoOfMove(request, episodeIds);
}

function reorderActions(playlist: PlaylistRef, episodeIds: string[]): Action[] {
  return [
    ...moveActions(
      (to) => moveInPlaylist(playlist.id, episodeIds, to),
      playlist.id === QUEUE_ID ? LIST_KEYS.next.keys : undefined,
    ),
    {
      label: `Remove from ${playlist.name}`,
      icon: ListX,
      keys: LIST_KEYS.removeFromList.keys,
      run: () => removeFrom(playlist, episodeIds),
    },
  ];
}

export function entryActions({ ids, loaded, playlist }: SelectedEpisodes): Action[] {
  const isOutsideQueue = playlist?.id !== QUEUE_ID;
  const queued = loaded.filter((episode) => episode.queued).length;
  return actionsOf(
    isOutsideQueue && {
      label: 'Play next',
      icon: ListStart,
      keys: LIST_KEYS.next.keys,
      run: () => addToPlaylist(QUEUE, ids, 'first'),
    },
    isOutsideQueue &&
      queued < ids.length && {
        label: 'Add to the queue',
        icon: ListEnd,
        keys: LIST_KEYS.enqueue.keys,
        run: () => addToPlaylist(QUEUE, ids),
      },
    isOutsideQueue &&
      queued > 0 && {
        label: 'Remove from the queue',
        icon: ListX,
        run: () => removeFrom(QUEUE, ids),
      },
    {
      label: 'Add to a playlist…',
      icon: ListPlus,
      keys: LIST_KEYS.playlist.keys,
      run: () => askForPlaylist(ids),
    },
    ...(playlist ? reorderActions(playlist, ids) : []),
  );
}
