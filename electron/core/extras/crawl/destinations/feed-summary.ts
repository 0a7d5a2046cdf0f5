import { Diagnostics } from '#shared/feed/diagnostics.ts';
import type { Feed } from '#shared/feed/model.ts';
import { readFeed } from '../../../formats/feeds/read-feed.ts';
import { htmlToText } from '../../../platform/text/html.ts';
import type { XmlBytes } from '../../../platform/xml/bytes.ts';
import { decodeXml } from '../../../platform/xml/document.ts';
import type { NewListing } from '../../../store/directory.ts';
import { searchable } from '../../../store/search-index.ts';
import { feedDataOf } from './feed-data.ts';

/** What `podcast:block` calls this directory. */
const SLUG = 'podferry';
const MUSIC = ['music', 'musicl', 'publisher'];
const MAX_TRACKS = 500;
const MAX_NAME_LENGTH = 500;
const MAX_ABOUT_LENGTH = 1000;

export interface SummaryRequest {
  document: XmlBytes;
  form: 'listing' | 'ingest';
  fallbackGuid?: string;
}

/** The few facts about a feed that the worker thread returns. */
export interface FeedSummary {
  nonMusic: boolean;
  /** Why the feed cannot be delivered. Without this, the field for the requested form is set. */
  refusal?: { outcome: 'blocked' | 'rejected'; reason: string };
  listing?: NewListing;
  /** JSON. */
  feedData?: string;
}

export function summariseFeed({ document, form, fallbackGuid }: SummaryRequest): FeedSummary {
  const feed = readFeed(document);
  const nonMusic = !MUSIC.includes(feed.podcast.medium?.value?.toLowerCase() ?? '');
  return { nonMusic, ...(form === 'listing' ? forDirectory(feed) : forNode(feed, fallbackGuid)) };
}

export const textOf = (document: XmlBytes): string => decodeXml(document, new Diagnostics());

function forNode(feed: Feed, fallbackGuid?: string): Partial<FeedSummary> {
  const rejected = (reason: string): Partial<FeedSummary> => ({
    refusal: { outcome: 'rejected', reason },
  });
  const guid = feed.podcast.guid?.value ?? fallbackGuid;
  if (!guid) return rejected('It has no podcast:guid, which a node needs.');
  if (feed.items.length > MAX_TRACKS)
    return rejected(`It has ${feed.items.length} tracks, and a node takes ${MAX_TRACKS}.`);
  return { feedData: JSON.stringify(feedDataOf(feed, guid)) };
}

/** A tag that names this directory outranks one for all, and either outranks iTunes' tag. */
function blockingTag({ podcast: { blocks = [] }, blocked }: Feed): string | null {
  const answers = (id?: string): boolean[] =>
    blocks.flatMap((block) => (block.id === id ? (block.value ?? []) : []));
  const [named, general] = [answers(SLUG), answers()];
  if (named.includes(false)) return null;
  if (named.includes(true) || general.includes(true)) return 'podcast:block';
  return blocked && general.length === 0 ? 'itunes:block' : null;
}

function forDirectory(feed: Feed): Partial<FeedSummary> {
  const tag = blockingTag(feed);
  if (tag) return { refusal: { outcome: 'blocked', reason: `Its ${tag} asks not to be listed.` } };
  const episodes = feed.items.filter(({ enclosures }) => enclosures.length > 0);
  const title = (feed.title ?? 'Untitled').slice(0, MAX_NAME_LENGTH);
  const author = (feed.author?.name ?? feed.owner?.name)?.slice(0, MAX_NAME_LENGTH) ?? null;
  const about = [
    ...feed.categories.flatMap(({ path }) => path),
    htmlToText((feed.description ?? feed.summary ?? '').slice(0, MAX_ABOUT_LENGTH * 5)),
  ].join(' ');
  const latestAt = episodes.reduce<string | null>(
    (latest, { publishedAt }) => ((publishedAt ?? '') > (latest ?? '') ? publishedAt : latest),
    null,
  );
  const words: NewListing['words'] = [
    searchable(title),
    searchable(author ?? ''),
    searchable(about.slice(0, MAX_ABOUT_LENGTH)),
  ];
  const { imageUrl } = feed;
  return { listing: { title, author, imageUrl, episodeCount: episodes.length, latestAt, words } };
}
