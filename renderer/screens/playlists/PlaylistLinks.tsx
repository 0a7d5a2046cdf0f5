import { ListMusic, Plus, SlidersHorizontal } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Playlist } from '#shared/contract/playlists.ts';
import { QUEUE_ID } from '#shared/playlist-rule.ts';
import { useQuery } from '../../api/use-query.ts';
import { IconButton } from '../../components/Button.tsx';
import { openMenu } from '../../components/overlays/Menu.tsx';
import { useEpisodeDrop } from '../../state/drag.ts';
import { navigate, useNavigation } from '../../state/navigation.ts';
import { NEW_PLAYLIST_ACTIONS, playlistActions } from './actions.ts';
import { addToPlaylist } from './entry-actions.tsx';

function PlaylistLink({ playlist }: { playlist: Playlist }): ReactNode {
  const { id, name, rule } = playlist;
  const isCurrent = useNavigation(({ route }) => route.screen === 'playlist' && route.id === id);
  const dropProps = useEpisodeDrop(rule ? undefined : (ids) => addToPlaylist(playlist, ids));
  return (
    <button
      {...dropProps}
      className="row side-link"
      aria-current={isCurrent ? 'page' : undefined}
      onClick={() => navigate('playlist', id)}
      onContextMenu={(event) => openMenu(event, name, playlistActions(playlist))}
    >
      {rule ? <SlidersHorizontal aria-hidden /> : <ListMusic aria-hidden />}
      <bdi className="truncate">{name}</bdi>
    </button>
  );
}

export function PlaylistLinks(): ReactNode {
  const { data, error } = useQuery('playlists.list', {});
  const playlists = data?.filter(({ id }) => id !== QUEUE_ID);
  return (
    <>
      <div className="muted small row side-heading">
        Playlists
        <IconButton
          icon={Plus}
          label="New playlist"
          aria-haspopup="menu"
          onPress={({ target }) => openMenu(target, 'New playlist', NEW_PLAYLIST_ACTIONS)}
        />
      </div>
      <ul aria-label="Playlists">
        {playlists?.map((playlist) => (
          <li key={playlist.id}>
            <PlaylistLink playlist={playlist} />
          </li>
        ))}
      </ul>
      {error !== null && (
        <p className="muted small side-hint">Could not list the playlists. {error}</p>
      )}
    </>
  );
}
