import type { ValueStatus, ValueTarget, ValueTerms } from '#shared/contract/value.ts';
import { useQuery, type Query } from '../../api/use-query.ts';

/** Payments by another process arrive as a change of the library. */
export const VALUE_EVENTS = ['value.changed', 'library.changed', 'settings.changed'] as const;

export function useValueStatus(): Query<ValueStatus> {
  return useQuery('value.status', {}, VALUE_EVENTS);
}

export function useTerms(target: ValueTarget): ValueTerms | undefined {
  const query = useQuery('value.terms', { target }, VALUE_EVENTS);
  return query.isCurrent ? query.data : undefined;
}
