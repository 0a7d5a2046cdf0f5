import './episodes.css';
import { List } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { EpisodeFilter, EpisodeQuery } from '#shared/contract/library.ts';
import { plural } from '#shared/format.ts';
import { Button } from '../../components/Button.tsx';
import { EmptyState, Loaded } from '../../components/Screen.tsx';
import { Segments, SelectField, type Option } from '../../components/forms/fields.tsx';
import { PlayAllButton } from '../../player/PlayAll.tsx';
import { addShow } from '../add/AddBox.tsx';
import { EpisodeList } from './EpisodeList.tsx';
import { EpisodePane } from './EpisodePane.tsx';
import { SORTS, TagFilter } from './ListControls.tsx';
import type { SelectedEpisodes } from './actions.ts';
import { useEpisodePages } from './use-episode-pages.ts';
import { useSelection } from './use-selection.ts';

const FILTERS: (Option<EpisodeFilter> & { empty: string; hint: string })[] = [
  {
    value: 'all',
    label: 'All',
    empty: 'No episodes yet',
    hint: 'Episodes appear here as they are published, newest first.',
  },
  {
    value: 'unplayed',
    label: 'Unplayed',
    empty: 'All caught up',
    hint: 'Every episode here is played.',
  },
  {
    value: 'downloaded',
    label: 'Downloaded',
    empty: 'Nothing downloaded',
    hint: 'Download an episode, and it goes to your player at the next sync.',
  },
  {
    value: 'on-device',
    label: 'On device',
    empty: 'Nothing on a device',
    hint: 'Drag episodes onto a device in the sidebar.',
  },
  {
    value: 'favourite',
    label: 'Favourites',
    empty: 'No favourites',
    hint: 'Select an episode and press F to keep it here.',
  },
];

function NoEpisodes({
  episodes: { filter, search, showId, tag },
  showAll,
}: {
  episodes: EpisodeQuery;
  showAll: () => void;
}): ReactNode {
  const words = FILTERS.find(({ value }) => value === filter);
  const next =
    filter === 'all' && !tag ? (
      !showId && <Button onPress={addShow}>Add a show</Button>
    ) : (
      <Button onPress={showAll}>Show all episodes</Button>
    );
  return (
    <EmptyState
      icon={List}
      title={search || tag ? 'No episode matches' : (words?.empty ?? '')}
      actions={next}
    >
      {search
        ? 'Search looks in titles, notes and people, and in the transcripts of episodes that you have downloaded or read.'
        : words?.hint}
    </EmptyState>
  );
}

interface EpisodeBrowserProps extends Omit<EpisodeQuery, 'filter' | 'tag' | 'rule'> {
  header: ReactNode;
  /** Shown when there is nothing to list, and no filter is the cause. */
  empty?: ReactNode;
  /** Shown above the list, or alone if the list would be empty. */
  otherHits?: (isAlone: boolean) => ReactNode;
  /** The playlist, if its episodes can be moved and removed. */
  editablePlaylist?: SelectedEpisodes['playlist'];
}

/** Filters, the list and the pane of what is selected. */
export function EpisodeBrowser({
  header,
  empty,
  otherHits,
  editablePlaylist,
  ...source
}: EpisodeBrowserProps): ReactNode {
  const { showId, search, view, playlistId, most } = source;
  const [filter, setFilter] = useState<EpisodeFilter>('all');
  const [sort, setSort] = useState(source.sort ?? 'newest');
  const [tag, setTag] = useState('');
  const episodes = { ...source, filter, sort, tag: tag || undefined };
  function showAll(): void {
    setFilter('all');
    setTag('');
  }
  const pages = useEpisodePages(episodes);
  const selection = useSelection(episodes, pages);
  const selected = {
    playlist: editablePlaylist,
    ids: [...selection.ids],
    loaded: [...pages.loaded.values()].filter(({ id }) => selection.ids.has(id)),
  };
  if (otherHits && pages.query.data?.total === 0 && filter === 'all' && !tag)
    return (
      <div className="split">
        <div className="pane">
          {header}
          {otherHits(true)}
        </div>
      </div>
    );
  return (
    <div className="split">
      <div className="pane">
        {header}
        {otherHits?.(false)}
        <div className="toolbar episode-toolbar">
          {playlistId === undefined && (
            <>
              <Segments
                label="Filter"
                value={filter}
                onChange={setFilter}
                options={FILTERS.filter(({ value }) => view !== 'inbox' || value !== 'unplayed')}
              />
              {view !== 'history' && (
                <SelectField inline label="Sort" value={sort} onChange={setSort} options={SORTS} />
              )}
              {showId === undefined && <TagFilter value={tag} onChange={setTag} />}
              {pages.total > 0 && view !== 'history' && <PlayAllButton episodes={episodes} />}
              {pages.total > 0 && selected.ids.length === 0 && (
                <span className="muted small push">
                  {plural(pages.total, 'episode')}
                  {pages.total === most && ' shown; add a word to narrow it'}
                </span>
              )}
            </>
          )}
        </div>
        <Loaded query={pages.query} what="the episodes">
          {({ total }) =>
            total === 0 ? (
              (filter === 'all' && !tag && empty) || (
                <NoEpisodes episodes={episodes} showAll={showAll} />
              )
            ) : (
              <EpisodeList
                key={`${filter}/${sort}/${tag}/${search ?? ''}`}
                pages={pages}
                selection={selection}
                selected={selected}
                withShow={showId === undefined}
                withHeard={view === 'history'}
              />
            )
          }
        </Loaded>
      </div>
      {selected.ids.length > 0 && <EpisodePane selected={selected} onClose={selection.clear} />}
    </div>
  );
}
