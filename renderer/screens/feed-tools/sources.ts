import type { FeedSource } from '#shared/contract/feeds.ts';
import { withPaths } from '../../api/files.ts';

export interface ChosenFeed {
  label: string;
  source: FeedSource | File;
}

export function withSources<Value>(
  feeds: readonly ChosenFeed[],
  work: (sources: FeedSource[]) => Promise<Value>,
): Promise<Value> {
  const files = feeds.flatMap(({ source }) => (source instanceof File ? [source] : []));
  return withPaths(files, (paths) =>
    work(
      feeds.map(({ source }) =>
        source instanceof File ? { path: paths[files.indexOf(source)] ?? '' } : source,
      ),
    ),
  );
}

export function withSource<Value>(
  feed: ChosenFeed,
  work: (source: FeedSource) => Promise<Value>,
): Promise<Value> {
  return withSources([feed], ([source]) => work(source as FeedSource));
}
