import type { ReactNode } from 'react';
import { useQuery } from '../../api/use-query.ts';
import { moveInPlaylist } from '../playlists/entry-actions.tsx';
import { EpisodeCells } from './EpisodeCells.tsx';
import { EpisodeGrid } from './EpisodeGrid.tsx';
import { episodeActions, type SelectedEpisodes } from './actions.ts';
import type { EpisodePages } from './use-episode-pages.ts';
import type { Selection } from './use-selection.ts';

interface EpisodeListProps {
  pages: EpisodePages;
  selection: Selection;
  selected: SelectedEpisodes;
  /** For a list that mixes shows. */
  withShow: boolean;
  /** For history, where when it was heard matters more than when it came out. */
  withHeard: boolean;
}

export function EpisodeList({
  pages,
  selection,
  selected,
  withShow,
  withHeard,
}: EpisodeListProps): ReactNode {
  const devices = useQuery('devices.list', {}).data ?? [];
  const shows = useQuery('shows.list', {}).data;
  const { playlist } = selected;
  return (
    <EpisodeGrid
      label="Episodes"
      rows={pages}
      selection={selection}
      selected={selected}
      actionsFor={(target) => episodeActions(target, devices)}
      onMove={playlist && ((episodeIds, to) => moveInPlaylist(playlist.id, episodeIds, to))}
    >
      {(episode) => (
        <EpisodeCells
          episode={episode}
          withHeard={withHeard}
          show={withShow ? shows?.find(({ id }) => id === episode.podcastId) : undefined}
        />
      )}
    </EpisodeGrid>
  );
}
