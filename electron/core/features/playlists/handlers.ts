import type { Handlers } from '#shared/contract/index.ts';
import type { playlistChannels } from '#shared/contract/playlists.ts';
import type { Uses } from '../../platform/services.ts';
import { changeEpisodes } from '../../store/listening/marks.ts';
import * as entryStore from '../../store/playlist-entries.ts';
import * as playlistStore from '../../store/playlists.ts';
import { matchingShowIds } from '../../store/search-index.ts';
import type { UndoLog } from './undo.ts';

type Needs = Uses<'db' | 'config' | 'events'>;

export function playlistHandlers(
  services: Needs,
  undoLog: UndoLog,
): Handlers<typeof playlistChannels> {
  const { db, events } = services;
  function write<Value>(work: () => Value): Value {
    const value = db.transaction(work);
    events.changed('library.changed');
    return value;
  }
  return {
    'playlists.list': () => playlistStore.listPlaylists(db),
    'playlists.size': ({ playlistId }) => entryStore.playlistSize(db, playlistId),
    'playlists.create': (input) => write(() => playlistStore.createPlaylist(db, input)),
    'playlists.update': (input) => write(() => playlistStore.updatePlaylist(db, input)),
    'playlists.delete': ({ playlistId }) =>
      write(() => playlistStore.deletePlaylist(db, playlistId)),
    'playlists.add': (input) => undoLog.record(write(() => entryStore.addEpisodes(db, input))),
    'playlists.nudge': (input) => undoLog.record(write(() => entryStore.nudgeEpisodes(db, input))),
    'playlists.remove': (input) =>
      undoLog.record(write(() => entryStore.removeEpisodes(db, input))),
    'playlists.export': async (input) =>
      (await import('./export.ts')).exportPlaylist(services, input),
    'episodes.change': (input) => undoLog.record(write(() => changeEpisodes(db, input))),
    'lists.undo': ({ undoId }) => write(() => undoLog.undo(undoId)),
    'shows.matching': ({ search }) => matchingShowIds(db, search),
  };
}
