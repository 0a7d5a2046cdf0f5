import type { FeedInspection } from '#shared/contract/feeds.ts';
import { Diagnostics } from '#shared/feed/diagnostics.ts';
import type { XmlBytes } from '../../platform/xml/bytes.ts';
import { checkFeed } from './check-feed.ts';
import { readFeed } from './read-feed.ts';

export function inspectFeed(document: XmlBytes): FeedInspection {
  const diagnostics = new Diagnostics();
  const feed = readFeed(document, diagnostics);
  checkFeed(feed, diagnostics);
  return {
    format: feed.format,
    title: feed.title,
    episodes: feed.items.flatMap(
      ({ guid, title, publishedAt, enclosures: [enclosure], durationSeconds }) =>
        enclosure ? { guid, title, publishedAt, enclosureUrl: enclosure.url, durationSeconds } : [],
    ),
    diagnostics: diagnostics.list(),
  };
}
