import { useMemo } from 'react';
import type { Show } from '#shared/contract/library.ts';
import { useQuery, type Query } from '../../api/use-query.ts';

/** The shows that rules can choose from. Local files reach a device only by being sent or pinned. */
export function useShows(): Query<Show[]> {
  const query = useQuery('shows.list', {});
  const data = useMemo(() => query.data?.filter(({ url }) => url !== null), [query.data]);
  return { ...query, data };
}
