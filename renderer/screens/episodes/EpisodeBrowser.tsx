import './episodes.css';
import { List } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { EpisodeFilter } from '#shared/contract/library.ts';
import { plural } from '#shared/format.ts';
import { Button } from '../../components/Button.tsx';
import { Segments, type Option } from '../../components/fields.tsx';
import { EmptyState, Loaded } from '../../components/Screen.tsx';
import { addShow } from '../add/AddBox.tsx';
import { EpisodeList } from './EpisodeList.tsx';
import { EpisodePane } from './EpisodePane.tsx';
import { useEpisodePages, type EpisodeQuery } from './use-episode-pages.ts';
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
];

function NoEpisodes({
  episodes: { filter, search, showId },
  showAll,
}: {
  episodes: EpisodeQuery;
  showAll: () => void;
}): ReactNode {
  const words = FILTERS.find(({ value }) => value === filter);
  const next =
    filter === 'all' ? (
      !showId && <Button onPress={addShow}>Add a show</Button>
    ) : (
      <Button onPress={showAll}>Show all episodes</Button>
    );
  return (
    <EmptyState
      icon={List}
      title={search ? 'No episode matches' : (words?.empty ?? '')}
      actions={next}
    >
      {search
        ? 'Search looks in the titles and notes of the shows that you subscribe to.'
        : words?.hint}
    </EmptyState>
  );
}

/** Filters, the list and the pane of what is selected. */
export function EpisodeBrowser({
  header,
  showId,
  search,
}: Omit<EpisodeQuery, 'filter'> & { header: ReactNode }): ReactNode {
  const [filter, setFilter] = useState<EpisodeFilter>('all');
  const episodes = { showId, search, filter };
  const pages = useEpisodePages(episodes);
  const selection = useSelection(episodes, pages);
  const chosen = {
    ids: [...selection.ids],
    loaded: [...pages.loaded.values()].filter(({ id }) => selection.ids.has(id)),
  };
  return (
    <div className="split">
      <div className="pane">
        {header}
        <div className="toolbar">
          <Segments label="Filter" value={filter} onChange={setFilter} options={FILTERS} />
          {pages.total > 0 && chosen.ids.length === 0 && (
            <span className="muted small push">{plural(pages.total, 'episode')}</span>
          )}
        </div>
        <Loaded query={pages.query} what="the episodes">
          {({ total }) =>
            total === 0 ? (
              <NoEpisodes episodes={episodes} showAll={() => setFilter('all')} />
            ) : (
              <EpisodeList
                key={`${filter}/${search ?? ''}`}
                pages={pages}
                selection={selection}
                chosen={chosen}
                withShow={showId === undefined}
              />
            )
          }
        </Loaded>
      </div>
      {chosen.ids.length > 0 && <EpisodePane chosen={chosen} onClose={selection.clear} />}
    </div>
  );
}
