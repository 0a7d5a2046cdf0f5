import { isDeepStrictEqual } from 'node:util';
import type { Feed, FeedItem } from '#shared/feed/model.ts';

/** These fields describe one source document, and would point readers of the merged feed at that source. */
const PER_DOCUMENT_FIELDS = new Set([
  'selfUrl',
  'hubs',
  'paging',
  'newFeedUrl',
  'complete',
  'format',
]);

const isEmpty = (value: unknown): boolean =>
  value === null || (Array.isArray(value) && value.length === 0);

export function newestFirst(items: readonly FeedItem[]): FeedItem[] {
  return items.toSorted((a, b) => (b.publishedAt ?? '').localeCompare(a.publishedAt ?? ''));
}

/** The first feed's details, with its gaps filled from the later ones, and everyone's episodes. */
export function mergeFeeds([first, ...later]: readonly [Feed, ...Feed[]]): Feed {
  const merged: Record<string, unknown> = { ...first };
  for (const [field, value] of later.flatMap((feed) => Object.entries<unknown>({ ...feed }))) {
    if (isEmpty(merged[field]) && !PER_DOCUMENT_FIELDS.has(field)) merged[field] = value;
  }
  const feeds = [first, ...later];
  // One show's payment recipients must not be paid for another show's episodes.
  const sharePayees = later.every((feed) =>
    isDeepStrictEqual(feed.podcast.values, first.podcast.values),
  );
  const items = feeds.flatMap((feed) =>
    feed.items.map((item) =>
      sharePayees || item.podcast.values || !feed.podcast.values
        ? item
        : { ...item, podcast: { ...item.podcast, values: feed.podcast.values } },
    ),
  );
  const borrowed = later
    .toReversed()
    .flatMap((feed) =>
      Object.entries(feed.podcast).filter(([tag]) => !['guid', 'values', 'locked'].includes(tag)),
    );
  return {
    ...(merged as unknown as Feed),
    podcast: {
      ...Object.fromEntries(borrowed),
      ...first.podcast,
      ...(!sharePayees && { values: undefined }),
    },
    newFeedUrl: null,
    paging: { next: null, previous: null, first: null, last: null },
    liveItems: feeds.flatMap((feed) => feed.liveItems),
    items: newestFirst(withoutDuplicates(items)),
  };
}

/** Two shows may both number their guids from 1, so a guid alone does not make a repeat. */
function withoutDuplicates(items: readonly FeedItem[]): FeedItem[] {
  const seen = new Set<string>();
  const guids = new Set<string>();
  return items.flatMap((item) => {
    const { guid, title, publishedAt } = item;
    const url = item.enclosures[0]?.url ?? item.link;
    const pairs = [
      [guid, url],
      [guid, title],
      [guid, publishedAt],
      [url, title],
      [url, publishedAt],
    ];
    const keys = pairs.flatMap((pair, kind) =>
      pair.includes(null) ? [] : JSON.stringify([kind, ...pair]),
    );
    if (keys.some((key) => seen.has(key))) return [];
    for (const key of keys) seen.add(key);
    if (guid === null) return item;
    const unique = guids.has(guid) ? `${guid} ${url ?? title ?? ''}` : guid;
    guids.add(unique);
    return { ...item, guid: unique };
  });
}
