import { AppError } from '#shared/errors.ts';
import { readFeed } from '../../../formats/feeds/read-feed.ts';
import type { XmlBytes } from '../../../platform/xml/bytes.ts';
import { blockOf, type Block } from './blocks.ts';

export interface FeedTerms {
  guid: string | null;
  title: string | null;
  /** The item's, if it was found, or else the show's. */
  block: Block | undefined;
  hasItem: boolean;
  itemsHaveBlocks: boolean;
}

/** `episode` is an item's guid, or failing that its title. */
export function readFeedTerms(request: { document: XmlBytes; episode?: string }): FeedTerms {
  const feed = readFeed(request.document);
  const items = [...feed.items, ...feed.liveItems];
  const titled = items.filter(({ title }) => title === request.episode);
  const identified = items.find(({ guid }) => guid === request.episode);
  if (!identified && titled.length > 1)
    throw new AppError('invalid-input', 'Several episodes have that title. Give the guid.');
  const item = identified ?? titled[0];
  return {
    guid: feed.podcast.guid?.value ?? null,
    title: item?.title ?? feed.title,
    block: blockOf(feed, item),
    hasItem: item !== undefined,
    itemsHaveBlocks: items.some(({ podcast }) => podcast.values),
  };
}
