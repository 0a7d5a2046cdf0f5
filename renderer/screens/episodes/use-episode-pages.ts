import { useCallback, useState } from 'react';
import type { Episode, EpisodeQuery, Page } from '#shared/contract/library.ts';
import { useQuery, type Query } from '../../api/use-query.ts';
import type { Rows } from './use-selection.ts';

const PAGE_SIZE = 100;

export interface EpisodePages extends Rows {
  query: Query<Page<Episode>>;
}

/** Holds only the one or two pages that are in sight. */
export function useEpisodePages(episodes: EpisodeQuery): EpisodePages {
  const [firstPage, setFirstPage] = useState(0);
  const [lastPage, setLastPage] = useState(0);
  const onRange = useCallback((first: number, last: number) => {
    setFirstPage(Math.floor(first / PAGE_SIZE));
    setLastPage(Math.floor(last / PAGE_SIZE));
  }, []);
  const page = { ...episodes, limit: PAGE_SIZE };
  const upper = useQuery('episodes.list', { ...page, offset: firstPage * PAGE_SIZE });
  const lower = useQuery('episodes.list', { ...page, offset: lastPage * PAGE_SIZE });
  const loaded = new Map<number, Episode>();
  for (const { data, input } of [lower, upper]) {
    data?.items.forEach((episode, index) => loaded.set((input?.offset ?? 0) + index, episode));
  }
  return { query: upper, total: upper.data?.total ?? 0, loaded, onRange };
}
