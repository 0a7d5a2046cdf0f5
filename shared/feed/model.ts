import type { ChannelTags, ItemTags, LiveState } from './podcast-tags.ts';

export type FeedFormat =
  'rss0.9' | 'rss0.91' | 'rss0.92' | 'rss1.0' | 'rss2.0' | 'atom0.3' | 'atom1.0';

export interface Contact {
  name: string | null;
  email: string | null;
  url: string | null;
}

export interface Link {
  url: string;
  title: string | null;
  type: string | null;
}

export interface Category {
  /** From the general to the specific; only iTunes has more than one. */
  path: string[];
  /** `itunes`, or the domain or scheme that the feed gives. */
  scheme: string | null;
}

export interface Enclosure {
  url: string;
  type: string | null;
  /** Only a hint: publishers get it wrong. */
  length: number | null;
}

export interface FeedChapter {
  startSeconds: number;
  title: string | null;
  url: string | null;
  imageUrl: string | null;
}

/** An element that the model has no field for, kept so that it can be written back. */
export interface Extension {
  /** Empty for none. */
  namespace: string;
  prefix: string;
  name: string;
  attributes: { namespace: string; prefix: string; name: string; value: string }[];
  children: (Extension | string)[];
}

/** A value that could not be read, as it was written. */
export interface UnreadableValue {
  /** Such as `pubDate` or `podcast:soundbite@duration`. */
  place: string;
  text: string;
}

/** What a show and an episode have in common, from whichever dialect gives it. */
export interface Details {
  /** As written. */
  guid: string | null;
  title: string | null;
  link: string | null;
  /** The short description, as text. */
  summary: string | null;
  /** The long one, as untrusted HTML. Without any tags, it is laid out as plain text or Markdown. */
  description: string | null;
  language: string | null;
  imageUrl: string | null;
  author: Contact | null;
  contributors: Contact[];
  publisher: Contact | null;
  editor: Contact | null;
  webmaster: Contact | null;
  /** A URL or a name. */
  license: string | null;
  copyright: string | null;
  paymentUrl: string | null;
  generator: string | null;
  related: Link[];
  categories: Category[];
  keywords: string[];
  /** ISO 8601 in UTC, as all times are. */
  publishedAt: string | null;
  updatedAt: string | null;
  explicit: boolean | null;
  /** `itunes:block`: keep it out of directories. */
  blocked: boolean | null;
  extensions: Extension[];
  unreadable: UnreadableValue[];
  /** Where it starts in the document that it was read from. */
  line: number | null;
}

export interface FeedItem extends Details {
  /** The episode's own comes first. */
  enclosures: Enclosure[];
  durationSeconds: number | null;
  season: number | null;
  number: number | null;
  episodeType: 'full' | 'trailer' | 'bonus' | null;
  /** Podlove's. */
  chapters: FeedChapter[];
  commentsUrl: string | null;
  podcast: ItemTags;
}

export type LiveItem = FeedItem & LiveState;

export const UPDATE_PERIODS = ['hourly', 'daily', 'weekly', 'monthly', 'yearly'] as const;
/** In the order of `Date.getUTCDay`. */
export const WEEKDAYS = [
  'Sunday',
  'Monday',
  'Tuesday',
  'Wednesday',
  'Thursday',
  'Friday',
  'Saturday',
] as const;

export interface Syndication {
  period: (typeof UPDATE_PERIODS)[number];
  /** Updates in each period. */
  frequency: number;
  base: string | null;
}

export interface Channel extends Details {
  selfUrl: string | null;
  hubs: string[];
  /** RFC 5005. `next` leads to older episodes. */
  paging: Record<'next' | 'previous' | 'first' | 'last', string | null>;
  newFeedUrl: string | null;
  docs: string | null;
  owner: Contact | null;
  order: 'episodic' | 'serial' | null;
  complete: boolean | null;
  ttlMinutes: number | null;
  /** In UTC. */
  skipHours: number[];
  /** 0 is Sunday. */
  skipDays: number[];
  syndication: Syndication | null;
  podcast: ChannelTags;
  liveItems: LiveItem[];
}

export interface Feed extends Channel {
  format: FeedFormat;
  /** In document order. */
  items: FeedItem[];
}
