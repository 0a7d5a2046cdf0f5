import type { Playable } from '#shared/contract/listening.ts';
import type { ValueTarget, ValueTerms } from '#shared/contract/extras/value.ts';
import { useQuery } from '../../api/use-query.ts';

export function targetOf({ kind, showId, episodeId, guid }: Playable): ValueTarget {
  if (episodeId !== null) return { showId, episodeId };
  return kind === 'live' && guid !== null ? { showId, itemGuid: guid } : { showId };
}

export function useTerms(target: ValueTarget): ValueTerms | undefined {
  const query = useQuery('value.terms', { target });
  return query.isCurrent ? query.data : undefined;
}
