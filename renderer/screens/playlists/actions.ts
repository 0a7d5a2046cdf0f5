import {
  ArrowDownToLine,
  FileDown,
  ListMusic,
  ListX,
  Pencil,
  SlidersHorizontal,
  Trash2,
} from 'lucide-react';
import type { Playlist } from '#shared/contract/playlists.ts';
import { QUEUE_ID } from '#shared/playlist-rule.ts';
import { act, succeeds } from '../../api/act.ts';
import { core } from '../../api/core.ts';
import { actionsOf, type Action } from '../../components/overlays/Menu.tsx';
import { askText, confirm } from '../../components/overlays/prompts.tsx';
import { goBack, isOpen, navigate } from '../../state/navigation.ts';
import { downloadMany } from '../downloads/download-many.ts';
import { exportPlaylist } from './ExportDialog.tsx';
import { editRule } from './RuleDialog.tsx';
import { QUEUE, removeFrom } from './entry-actions.tsx';

/** Downloading a longer playlist needs confirmation. */
const DOWNLOAD_QUESTION = {
  confirmAbove: 25,
  body: 'Episodes that are already downloaded are skipped.',
};

function newPlaylist(): Promise<void> {
  return askText({
    title: 'New playlist',
    label: 'Name',
    action: 'Create',
    submit: async (name) =>
      navigate('playlist', (await core.call('playlists.create', { name })).id),
  });
}

export const NEW_PLAYLIST_ACTIONS: Action[] = [
  { label: 'New playlist…', icon: ListMusic, run: newPlaylist },
  { label: 'New playlist by rule…', icon: SlidersHorizontal, run: () => editRule() },
];

function rename({ id, name }: Playlist): Promise<void> {
  return askText({
    title: 'Rename the playlist',
    label: 'Name',
    action: 'Rename',
    initial: name,
    submit: (next) => core.call('playlists.update', { playlistId: id, name: next }),
  });
}

async function download({ id }: Playlist): Promise<void> {
  const episodeIds = await act('episodes.ids', { playlistId: id });
  if (episodeIds) await downloadMany(episodeIds, DOWNLOAD_QUESTION);
}

async function empty(playlist: Playlist): Promise<void> {
  const episodeIds = await act('episodes.ids', { playlistId: playlist.id });
  if (episodeIds) await removeFrom(playlist.id === QUEUE_ID ? QUEUE : playlist, episodeIds);
}

async function remove({ id, name }: Playlist): Promise<void> {
  const agreed = await confirm({
    title: `Delete ${name}?`,
    body: 'Its episodes and their files stay in the library. A device that syncs this playlist loses these episodes at its next sync.',
    action: 'Delete',
  });
  if (!agreed || !(await succeeds('playlists.delete', { playlistId: id }))) return;
  if (isOpen('playlist', id)) goBack();
}

export function playlistActions(playlist: Playlist): Action[] {
  const isOwn = playlist.id !== QUEUE_ID;
  return actionsOf(
    playlist.rule
      ? { label: 'Edit the rule…', icon: SlidersHorizontal, run: () => editRule(playlist) }
      : isOwn && { label: 'Rename…', icon: Pencil, run: () => rename(playlist) },
    { label: 'Download all', icon: ArrowDownToLine, run: () => download(playlist) },
    { label: 'Export as M3U…', icon: FileDown, run: () => exportPlaylist(playlist) },
    !playlist.rule && { label: 'Remove all episodes', icon: ListX, run: () => empty(playlist) },
    isOwn && { label: 'Delete playlist…', icon: Trash2, danger: true, run: () => remove(playlist) },
  );
}
