import type { Details, Feed, FeedItem } from '#shared/feed/model.ts';
import { LIVE_ITEM } from '#shared/feed/podcast-tags.ts';
import { hasHtmlTags } from '../../../platform/text/html.ts';
import { isPlayable } from '../read/item.ts';
import {
  channelModules,
  contactLine,
  enclosureLink,
  itemModules,
  person,
  plainCategories,
  type Context,
} from './modules.ts';
import { element, leaf, type Node, type Nodes } from './node.ts';
import { writeTag } from './podcast.ts';

/** RSS 0.91 and 2.0 require these three of a channel. */
export function requiredOfChannel({ title, link, description }: Details): Nodes {
  return [
    leaf('rss:title', title ?? ''),
    leaf('rss:link', link ?? ''),
    leaf('rss:description', description ?? ''),
  ];
}

export function channelImage(
  { imageUrl, title, link }: Details,
  attributes: Record<string, string | null> = {},
): Node | null {
  return imageUrl === null
    ? null
    : element('rss:image', attributes, [
        leaf('rss:url', imageUrl),
        leaf('rss:title', title ?? ''),
        leaf('rss:link', link ?? ''),
      ]);
}

/** Dublin Core has room for a name only; Atom's elements take the rest. */
function people(details: Details): Nodes {
  const { author, contributors } = details;
  const isNameOnly = (contact: Details['author']): boolean =>
    contact?.email === null && contact.url === null;
  return [
    isNameOnly(author) ? leaf('dc:creator', author?.name) : person('atom:author', author),
    contributors.map((each) =>
      contributors.every(isNameOnly)
        ? leaf('dc:contributor', each.name)
        : person('atom:contributor', each),
    ),
    plainCategories(details).map(({ path, scheme }) =>
      leaf('rss:category', path.join('/'), { domain: scheme }),
    ),
  ];
}

/** Also what a live item holds, in any format. */
function itemContent(item: FeedItem, context: Context): Nodes {
  const [enclosure, ...others] = item.enclosures;
  return [
    leaf('rss:title', item.title),
    leaf('rss:link', item.link),
    leaf('rss:guid', item.guid, { isPermaLink: 'false' }),
    leaf('rss:pubDate', context.dates.mail(item.publishedAt)),
    leaf('rss:description', item.description),
    hasHtmlTags(item.description ?? '') && leaf('content:encoded', item.description),
    enclosure &&
      element('rss:enclosure', {
        url: enclosure.url,
        length: enclosure.length ?? 0,
        type: enclosure.type,
      }),
    // RSS allows one enclosure.
    others.map((each) =>
      isPlayable(each)
        ? element('media:content', { url: each.url, fileSize: each.length, type: each.type })
        : enclosureLink(each),
    ),
    people(item),
    leaf('dc:language', item.language),
    leaf('dc:rights', item.copyright),
    leaf('atom:generator', item.generator),
    leaf('atom:updated', context.dates.iso(item.updatedAt)),
    itemModules(item, context),
  ];
}

export function liveItems(feed: Feed, context: Context): Node[] {
  return feed.liveItems.map((live) => {
    const { name, attributes } = writeTag({ ...live }, LIVE_ITEM, context.dates);
    return element(name, attributes, itemContent(live, context));
  });
}

export function rss2(feed: Feed, context: Context): Node {
  const channel = element('rss:channel', {}, [
    requiredOfChannel(feed),
    leaf('rss:language', feed.language),
    leaf('rss:copyright', feed.copyright),
    leaf('rss:pubDate', context.dates.mail(feed.publishedAt)),
    leaf('rss:lastBuildDate', context.dates.mail(feed.updatedAt)),
    leaf('rss:generator', feed.generator),
    leaf('atom:id', feed.guid),
    channelImage(feed),
    people(feed),
    channelModules(feed, context),
    liveItems(feed, context),
    feed.items.map((item) => element('rss:item', {}, itemContent(item, context))),
  ]);
  return element('rss:rss', { version: '2.0' }, [channel]);
}

/** Without enclosures, an episode that has no page links to its audio. */
export const linkOf = (item: FeedItem): string | null =>
  item.link ?? item.enclosures[0]?.url ?? null;

export function rss091(feed: Feed, { dates }: Context): Node {
  const channel = element('rss:channel', {}, [
    requiredOfChannel(feed),
    leaf('rss:language', feed.language),
    leaf('rss:copyright', feed.copyright),
    leaf('rss:managingEditor', contactLine(feed.editor)),
    leaf('rss:webMaster', contactLine(feed.webmaster)),
    leaf('rss:pubDate', dates.mail(feed.publishedAt)),
    leaf('rss:lastBuildDate', dates.mail(feed.updatedAt)),
    leaf('rss:docs', feed.docs),
    channelImage(feed),
    feed.items.map((item) =>
      element('rss:item', {}, [
        leaf('rss:title', item.title ?? ''),
        leaf('rss:link', linkOf(item)),
        leaf('rss:description', item.description),
      ]),
    ),
  ]);
  return element('rss:rss', { version: '0.91' }, [channel]);
}
