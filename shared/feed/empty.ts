import type { Channel, Details, FeedItem } from './model.ts';

function emptyDetails(): Details {
  return {
    guid: null,
    title: null,
    link: null,
    summary: null,
    description: null,
    language: null,
    imageUrl: null,
    author: null,
    contributors: [],
    publisher: null,
    editor: null,
    webmaster: null,
    license: null,
    copyright: null,
    paymentUrl: null,
    generator: null,
    related: [],
    categories: [],
    keywords: [],
    publishedAt: null,
    updatedAt: null,
    explicit: null,
    blocked: null,
    extensions: [],
    unreadable: [],
    line: null,
  };
}

export function createItem(given: Partial<FeedItem> = {}): FeedItem {
  return {
    ...emptyDetails(),
    enclosures: [],
    durationSeconds: null,
    season: null,
    number: null,
    episodeType: null,
    chapters: [],
    commentsUrl: null,
    podcast: {},
    ...given,
  };
}

export function createChannel(given: Partial<Channel> = {}): Channel {
  return {
    ...emptyDetails(),
    selfUrl: null,
    hubs: [],
    paging: { next: null, previous: null, first: null, last: null },
    newFeedUrl: null,
    docs: null,
    owner: null,
    order: null,
    complete: null,
    ttlMinutes: null,
    skipHours: [],
    skipDays: [],
    syndication: null,
    podcast: {},
    liveItems: [],
    ...given,
  };
}

/** Drops nulls and empty lists, which `createItem` and `createChannel` fill in again. */
export function withoutEmpties<Value extends Details>(details: Value): Partial<Value> {
  const kept: Partial<Value> = {};
  for (const key in details) {
    const value = details[key];
    if (value !== null && !(Array.isArray(value) && value.length === 0)) kept[key] = value;
  }
  return kept;
}
