import { createHash } from 'node:crypto';
import { decodeHTMLStrict } from 'entities';
import { inShowOrder, listsOldestFirst } from '#shared/episode-order.ts';
import { withoutEmpties } from '#shared/feed/empty.ts';
import type { Channel, Enclosure, Feed, FeedItem } from '#shared/feed/model.ts';
import { httpUrlOrNull } from '#shared/http-url.ts';
import { readFeed } from '../../../formats/feeds/read-feed.ts';
import { isPlayable, writtenOffsetOf } from '../../../formats/feeds/read/item.ts';
import { htmlToText } from '../../../platform/text/html.ts';
import type { XmlBytes } from '../../../platform/xml/bytes.ts';
import type { FeedColumns } from '../../../store/episodes.ts';
import { searchable } from '../../../store/search-index.ts';
import type { Post, StoredChannel } from '../../../store/shows.ts';

const NOT_AN_EPISODE = /^(image\/|application\/pdf)/;
const MAX_POSTS = 50;

/** An episode as the library stores it. */
export interface PreparedItem extends FeedColumns {
  /** The episode's index among the feed's items. */
  index: number;
  sort_at: string | null;
  notes: string;
  details: string;
  /** The words of the notes and the people's names, for searching. */
  words: string;
}

export interface PreparedFeed {
  channel: StoredChannel;
  /** Oldest first. */
  items: PreparedItem[];
}

/** Does all the work of storing a feed that needs no database, so that it can run off the main thread. */
export function readAndPrepare(document: XmlBytes): PreparedFeed {
  return prepareFeed(readFeed(document));
}

export function prepareFeed({ items, ...channel }: Channel & Pick<Feed, 'items'>): PreparedFeed {
  const prepared = items.flatMap((item, index) => {
    const [enclosure] = item.enclosures;
    const isEpisode =
      enclosure && (isPlayable(enclosure) || !NOT_AN_EPISODE.test(enclosure.type ?? ''));
    return isEpisode ? prepareItem(item, enclosure, index) : [];
  });
  const episodes = new Set(prepared.map(({ index }) => index));
  const posts = items
    .filter(({ podcast }, index) => podcast.values && !episodes.has(index))
    .slice(0, MAX_POSTS)
    .flatMap(postOf);
  const title = channel.title === null ? null : readable(channel.title);
  return {
    channel: {
      ...channel,
      title,
      link: httpUrlOrNull(channel.link),
      ...(posts.length > 0 && { posts }),
    },
    items: oldestFirst(prepared, channel.order === 'serial'),
  };
}

function postOf({ guid: written, link, title, podcast: { values } }: FeedItem): Post[] {
  const guid = written ?? link ?? title;
  return guid === null ? [] : [{ guid, title: title && readable(title), podcast: { values } }];
}

function prepareItem(item: FeedItem, enclosure: Enclosure, index: number): PreparedItem {
  const notes = item.description ?? '';
  const details = JSON.stringify(withoutEmpties({ ...item, description: null, line: null }));
  const people = (item.podcast.people ?? []).map(({ value }) => value);
  return {
    index,
    notes,
    details,
    words: searchable([htmlToText(notes), item.author?.name, ...people].join(' ')),
    digest: createHash('sha256').update(details).update(notes).digest('base64').slice(0, 16),
    guid: item.guid,
    title: item.title === null ? titleFromUrl(enclosure.url) : readable(item.title),
    author: item.author?.name ?? null,
    link: httpUrlOrNull(item.link),
    image_url: item.imageUrl,
    published_at: item.publishedAt,
    sort_at: item.publishedAt,
    utc_offset: writtenOffsetOf(item),
    enclosure_url: enclosure.url,
    enclosure_type: enclosure.type,
    enclosure_length: enclosure.length,
    duration_seconds: item.durationSeconds,
    season: item.season,
    number: item.number,
  };
}

/** Many hosts escape a title twice. */
function readable(title: string): string {
  return decodeHTMLStrict(title).toWellFormed();
}

function titleFromUrl(url: string): string {
  const file =
    url
      .replace(/[?#].*/, '')
      .split('/')
      .at(-1) ?? '';
  const name = file.replace(/\.\w+$/, '');
  return new URLSearchParams(`name=${name}`).get('name')?.trim() || 'Untitled episode';
}

function oldestFirst(items: PreparedItem[], isSerial: boolean): PreparedItem[] {
  const listed = listsOldestFirst(items, isSerial) ? items : items.toReversed();
  return inShowOrder(listed).map(({ episode, sortAt }) =>
    Object.assign(episode, { sort_at: sortAt }),
  );
}
