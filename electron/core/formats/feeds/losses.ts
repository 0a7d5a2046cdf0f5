import { withoutEmpties } from '#shared/feed/empty.ts';
import type { Channel, Details, Feed, FeedItem } from '#shared/feed/model.ts';
import { CHANNEL_TAGS, ITEM_TAGS } from '#shared/feed/podcast-tags.ts';
import type { TagSpecs } from '#shared/feed/tag-spec.ts';
import { formatName } from '#shared/feed/format-name.ts';
import { plural } from '#shared/format.ts';

const FIELD_LABELS: Partial<Record<keyof Channel | keyof FeedItem, string>> = {
  imageUrl: 'art',
  durationSeconds: 'duration',
  publishedAt: 'date',
  updatedAt: 'date of change',
  paymentUrl: 'payment link',
  commentsUrl: 'comments link',
  selfUrl: 'self link',
  newFeedUrl: 'new feed URL',
  ttlMinutes: 'ttl',
  number: 'episode number',
  episodeType: 'episode type',
  extensions: 'elements of other namespaces',
  unreadable: 'values that could not be read',
  liveItems: 'live items',
  related: 'related feeds',
  order: 'serial or episodic',
  blocked: 'itunes:block',
  explicit: 'explicit flag',
};
const TAGS: TagSpecs = { ...CHANNEL_TAGS, ...ITEM_TAGS };

function namesIn(details: Details & (Channel | FeedItem)): string[] {
  const fields = Object.keys(withoutEmpties(details)).map(
    (field) => FIELD_LABELS[field as keyof Channel] ?? field,
  );
  const paged =
    'paging' in details && Object.values(details.paging).some(Boolean) ? ['paging links'] : [];
  return [
    ...fields,
    ...paged,
    ...Object.entries<unknown>(details.podcast)
      .filter(([, tag]) => tag !== undefined)
      .map(([field]) => `podcast:${TAGS[field]?.tag ?? field}`),
  ];
}

const missingFrom = (
  after: Channel | FeedItem | undefined,
  before: Channel | FeedItem,
): string[] => {
  const kept = new Set(after ? namesIn(after) : []);
  return namesIn(before).filter((name) => !kept.has(name) && name !== 'line');
};

/** What a format could not carry, found by reading back what was written. */
export function lossesOf(feed: Feed, readBack: Feed): string[] {
  const ofShow = missingFrom(readBack, feed);
  const ofEpisodes = Map.groupBy(
    feed.items.flatMap((item, at) => missingFrom(readBack.items[at], item)),
    (name) => name,
  );
  const counted = [...ofEpisodes].map(
    ([name, { length }]) => `${name} (${plural(length, 'episode')})`,
  );
  return [
    ofShow.length > 0 &&
      `${formatName(readBack.format)} cannot carry these of the show: ${ofShow.join(', ')}.`,
    counted.length > 0 &&
      `${formatName(readBack.format)} cannot carry these of its episodes: ${counted.join(', ')}.`,
  ].filter((loss) => loss !== false);
}
