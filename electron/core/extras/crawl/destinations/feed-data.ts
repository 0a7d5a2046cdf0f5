import type { Details, Feed, FeedItem } from '#shared/feed/model.ts';
import type { ChannelTags, ItemTags } from '#shared/feed/podcast-tags.ts';
import { clamp } from '#shared/numbers.ts';

const ROUTE_TYPES = ['node', 'lnaddress', 'wallet', 'keysend'];
const SPLIT_SCALES = [1, 10, 100, 1000];

type Tags = ChannelTags | ItemTags;

/** A feed in the form of stophammer's `feed_data`. Its numbers are all whole, its times in seconds. */
export function feedDataOf(feed: Feed, guid: string): object {
  const publisher = feed.podcast.publisher?.remoteItem;
  const remoteItems = [
    ...(feed.podcast.remoteItems ?? []),
    ...(publisher ? [{ medium: 'publisher', ...publisher }] : []),
  ];
  return {
    feed_guid: guid,
    ...detailsOf(feed, feed.podcast, feed),
    itunes_type: feed.order,
    raw_medium: feed.podcast.medium?.value,
    owner_name: feed.owner?.name,
    remote_items: remoteItemsOf(remoteItems),
    links: linksOf([
      ['website', feed.link, 'feed.link'],
      ['self_feed', feed.selfUrl, "feed.atom:link[@rel='self']"],
    ]),
    feed_payment_routes: routesOf(feed.podcast),
    tracks: feed.items.flatMap((item) => {
      const id = idOf(item);
      return id === undefined ? [] : { track_guid: id, ...trackOf(item, feed) };
    }),
    live_items: feed.liveItems.flatMap((item) => {
      const id = idOf(item);
      if (id === undefined || item.status === undefined) return [];
      return {
        live_item_guid: id,
        status: item.status,
        start_at: seconds(item.start),
        end_at: seconds(item.end),
        content_link: item.podcast.contentLinks?.[0]?.href,
        ...trackOf(item, feed),
      };
    }),
  };
}

const idOf = (item: FeedItem): string | undefined => item.guid ?? item.enclosures[0]?.url;

function whole(value: number | null | undefined): number | undefined {
  const rounded = Math.round(value ?? Number.NaN);
  return Number.isSafeInteger(rounded) ? rounded : undefined;
}

const seconds = (time: string | null | undefined): number | undefined =>
  whole(Math.floor(Date.parse(time ?? '') / 1000));

/** Leaves out the entries that lack a required field, and gives the others their `position`. */
function numbered<Entry>(
  entries: readonly Entry[] | undefined,
  write: (entry: Entry) => object | null,
): object[] {
  return (entries ?? [])
    .map(write)
    .filter((written) => written !== null)
    .map((written, position) => ({ position, ...written }));
}

function remoteItemsOf(
  items: Partial<NonNullable<Tags['remoteItems']>[number]>[] | undefined,
): object[] {
  return numbered(items, ({ feedGuid, feedUrl, medium }) =>
    feedGuid ? { remote_feed_guid: feedGuid, remote_feed_url: feedUrl, medium } : null,
  );
}

function linksOf(links: [type: string, url: string | null | undefined, from: string][]): object[] {
  return numbered(links, ([link_type, url, extraction_path]) =>
    url ? { link_type, url, extraction_path } : null,
  );
}

function detailsOf(details: Details, tags: Tags, feed: Feed): object {
  return {
    title: details.title ?? '',
    explicit: details.explicit ?? feed.explicit ?? false,
    description: details.description ?? details.summary,
    image_url: details.imageUrl,
    language: details.language,
    author_name: details.author?.name,
    pub_date: seconds(details.publishedAt ?? details.updatedAt),
    persons: numbered(tags.people, ({ value, role, group, href, img }) =>
      value ? { name: value, role, group_name: group, href, img } : null,
    ),
    entity_ids: numbered(tags.texts, ({ purpose, value }) =>
      purpose?.toLowerCase() === 'npub' && value ? { scheme: 'nostr_npub', value } : null,
    ),
  };
}

function trackOf(item: FeedItem, feed: Feed): object {
  const { podcast: tags, enclosures } = item;
  const sources = tags.alternateEnclosures?.flatMap((version) =>
    (version.sources ?? []).map((source) => ({ ...version, ...source })),
  );
  return {
    ...detailsOf(item, tags, feed),
    duration_secs: whole(item.durationSeconds),
    enclosure_url: enclosures[0]?.url,
    enclosure_type: enclosures[0]?.type,
    enclosure_bytes: whole(enclosures[0]?.length),
    track_number: whole(tags.episode?.value ?? item.number),
    season: whole(tags.season?.value ?? item.season),
    alternate_enclosures: numbered(sources, ({ uri, contentType, type, length, rel, title }) => {
      const about = { mime_type: contentType ?? type, bytes: whole(length), rel, title };
      return uri
        ? { url: uri, ...about, extraction_path: 'item.podcast:alternateEnclosure' }
        : null;
    }),
    links: linksOf([
      ['web_page', item.link, 'item.link'],
      ['content_stream', tags.contentLinks?.[0]?.href, 'item.podcast:contentLink'],
    ]),
    transcripts: numbered(tags.transcripts, ({ url, type, language, rel }) =>
      url ? { url, mime_type: type, language, rel } : null,
    ),
    remote_items: remoteItemsOf(tags.remoteItems),
    payment_routes: routesOf(tags),
    value_time_splits: timeSplitsOf(tags),
  };
}

function valueOf({ values = [] }: Tags): NonNullable<Tags['values']>[number] | undefined {
  return values.find(({ type }) => type === 'lightning') ?? values[0];
}

function routesOf(tags: Tags): object[] {
  const recipients = (valueOf(tags)?.recipients ?? []).filter(({ address }) => address);
  // Splits are shares, so scaling them all keeps a 0.5 that rounding would lose.
  const scale = SPLIT_SCALES.find((each) =>
    recipients.every(({ split = 0 }) => Math.abs(split * each - Math.round(split * each)) < 1e-6),
  );
  return recipients.map(({ type = '', address, split = 0, fee = false, name, ...custom }) => ({
    // As stophammer's own parser does. Leaving a recipient out would raise the others' shares.
    route_type: ROUTE_TYPES.includes(type) ? type : 'node',
    address,
    split: whole(split * (scale ?? 1000)) ?? 0,
    fee,
    recipient_name: name,
    custom_key: custom.customKey,
    custom_value: custom.customValue,
  }));
}

function timeSplitsOf(tags: Tags): object[] {
  return (valueOf(tags)?.timeSplits ?? []).flatMap((split) => {
    const { feedGuid, itemGuid } = split.remoteItem ?? {};
    const start = whole(split.startTime);
    if (!feedGuid || !itemGuid || start === undefined) return [];
    return {
      start_time_secs: start,
      duration_secs: whole(split.duration),
      remote_feed_guid: feedGuid,
      remote_item_guid: itemGuid,
      split: whole(clamp(split.remotePercentage ?? 100, 0, 100)),
    };
  });
}
