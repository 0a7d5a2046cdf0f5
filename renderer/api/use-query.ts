import { useQuery as useTanStackQuery } from '@tanstack/react-query';
import type { InputOf, OutputOf } from '#shared/contract/index.ts';
import { core } from './core.ts';
import type { QueryName } from './invalidations.ts';
import { createQueryCache, type Answer } from './query-cache.ts';

export interface Query<Data, Input = unknown> extends Answer<Data, Input> {
  /** Whether `data` answers the present input. */
  isCurrent: boolean;
  reload: () => void;
}

const { client, optionsFor, reload } = createQueryCache(core);

/** Asks the core, and again after the events in `invalidations.ts`. A null input pauses the query. */
export function useQuery<Name extends QueryName>(
  name: Name,
  input: InputOf<Name> | null,
): Query<OutputOf<Name>, InputOf<Name>> {
  const { data: answer, isPlaceholderData } = useTanStackQuery(optionsFor(name, input), client);
  return {
    error: null,
    ...answer,
    isCurrent: answer?.error === null && !isPlaceholderData,
    reload: () => reload(name, input),
  };
}
