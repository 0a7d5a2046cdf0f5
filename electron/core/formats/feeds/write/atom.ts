import type { Details, Feed, FeedItem } from '#shared/feed/model.ts';
import {
  channelModules,
  enclosureLink,
  itemModules,
  link,
  person,
  plainCategories,
  type Context,
} from './modules.ts';
import { element, leaf, type Node, type Nodes } from './node.ts';
import { liveItems } from './rss.ts';

const VOCABULARY = {
  '1.0': {
    subtitle: 'subtitle',
    rights: 'rights',
    updated: 'updated',
    published: 'published',
    uri: 'uri',
    html: { type: 'html' },
  },
  '0.3': {
    subtitle: 'tagline',
    rights: 'copyright',
    updated: 'modified',
    published: 'issued',
    uri: 'url',
    html: { type: 'text/html', mode: 'escaped' },
  },
};

export function atom(feed: Feed, context: Context, version: keyof typeof VOCABULARY): Node {
  const words = VOCABULARY[version];
  const { iso } = context.dates;
  const common = (details: Details): Nodes => [
    leaf('atom:title', details.title ?? ''),
    link('alternate', details.link, version === '0.3' ? { type: 'text/html' } : {}),
    person('atom:author', details.author, `atom:${words.uri}`),
    details.contributors.map((each) => person('atom:contributor', each, `atom:${words.uri}`)),
    plainCategories(details).map(({ path, scheme }) =>
      version === '0.3'
        ? leaf('dc:subject', path.join('/'))
        : element('atom:category', { term: path.join('/'), scheme }),
    ),
    leaf(`atom:${words.rights}`, details.copyright),
  ];
  const entry = (item: FeedItem): Node =>
    element('atom:entry', { 'xml:lang': item.language }, [
      leaf('atom:id', item.guid ?? item.enclosures[0]?.url ?? item.link),
      common(item),
      leaf(`atom:${words.published}`, iso(item.publishedAt)),
      // Atom requires one, but a date made up here would pass for the episode's.
      leaf(`atom:${words.updated}`, iso(item.updatedAt ?? item.publishedAt)),
      leaf('atom:content', item.description, words.html),
      item.enclosures.map(enclosureLink),
      leaf('rss:generator', item.generator),
      itemModules(item, context),
    ]);
  const newest = feed.items
    .flatMap(({ publishedAt }) => publishedAt ?? [])
    .sort()
    .at(-1);
  const podcastGuid = feed.podcast.guid?.value;
  return element(
    'atom:feed',
    { version: version === '0.3' ? version : null, 'xml:lang': feed.language },
    [
      leaf(
        'atom:id',
        feed.guid ??
          (podcastGuid === undefined ? (feed.selfUrl ?? feed.link) : `urn:uuid:${podcastGuid}`),
      ),
      common(feed),
      leaf(`atom:${words.subtitle}`, feed.description, words.html),
      leaf(
        `atom:${words.updated}`,
        iso(feed.updatedAt ?? newest ?? feed.publishedAt ?? new Date().toISOString()),
      ),
      leaf('dc:date', iso(feed.publishedAt)),
      leaf('atom:generator', feed.generator),
      version === '1.0' && leaf('atom:logo', feed.imageUrl),
      channelModules(feed, context),
      liveItems(feed, context),
      feed.items.map(entry),
    ],
  );
}
