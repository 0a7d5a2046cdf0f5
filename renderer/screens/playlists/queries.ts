import type { Playlist, PlaylistSize } from '#shared/contract/playlists.ts';
import { useQuery, type Query } from '../../api/use-query.ts';
import { EPISODE_EVENTS } from '../episodes/use-episode-pages.ts';

export const usePlaylists = (): Query<Playlist[]> =>
  useQuery('playlists.list', {}, ['library.changed']);

export const usePlaylistSize = (playlistId: string): PlaylistSize | undefined =>
  useQuery('playlists.size', { playlistId }, EPISODE_EVENTS).data;
