import type { ReactNode } from 'react';
import { useQuery } from '../../api/use-query.ts';
import { SelectField, type Controlled } from '../../components/forms/fields.tsx';

export const SORTS = {
  newest: 'Newest first',
  oldest: 'Oldest first',
  shortest: 'Shortest first',
  longest: 'Longest first',
};

/** Every show's tags. Tags that differ only in case count as one. */
export function useTags(): string[] {
  const tags = useQuery('shows.list', {}).data?.flatMap((show) => show.tags) ?? [];
  return [...new Map(tags.map((tag) => [tag.toLowerCase(), tag])).values()].sort((a, b) =>
    a.localeCompare(b),
  );
}

/** An empty value stands for any tag. It shows only once there are tags. */
export function TagFilter({ value, onChange }: Controlled<string>): ReactNode {
  const tags = [...new Set([...useTags(), value])].filter(Boolean);
  const options = [{ value: '', label: 'Any' }, ...tags.map((tag) => ({ value: tag, label: tag }))];
  return (
    tags.length > 0 && (
      <SelectField inline label="Tag" value={value} onChange={onChange} options={options} />
    )
  );
}
