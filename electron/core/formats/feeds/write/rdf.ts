import type { Details, Feed } from '#shared/feed/model.ts';
import { contactLine, type Context } from './modules.ts';
import { element, leaf, type Node, type Nodes } from './node.ts';
import { channelImage, linkOf, requiredOfChannel } from './rss.ts';

export function rss09(feed: Feed): Node {
  return element('rdf:RDF', {}, [
    element('rss:channel', {}, requiredOfChannel(feed)),
    channelImage(feed),
    feed.items.map((item) =>
      element('rss:item', {}, [
        leaf('rss:title', item.title ?? ''),
        leaf('rss:link', linkOf(item)),
      ]),
    ),
  ]);
}

export function rss1(feed: Feed, context: Context): Node {
  const items = feed.items.map((item, at) => ({
    item,
    about:
      item.guid?.match(/^[a-z]+:\S+$/i)?.[0] ??
      item.enclosures[0]?.url ??
      item.link ??
      `#${at + 1}`,
  }));
  const sequence = element(
    'rdf:Seq',
    {},
    items.map(({ about }) => element('rdf:li', { 'rdf:resource': about })),
  );
  return element('rdf:RDF', {}, [
    element('rss:channel', { 'rdf:about': feed.selfUrl ?? feed.link ?? '' }, [
      requiredOfChannel(feed),
      dublinCore(feed, context),
      feed.imageUrl !== null && element('rss:image', { 'rdf:resource': feed.imageUrl }),
      element('rss:items', {}, [sequence]),
    ]),
    channelImage(feed, { 'rdf:about': feed.imageUrl }),
    items.map(({ item, about }) =>
      element('rss:item', { 'rdf:about': about }, [
        leaf('rss:title', item.title ?? ''),
        leaf('rss:link', linkOf(item)),
        leaf('rss:description', item.description),
        dublinCore(item, context),
        item.enclosures.map(({ url, type, length }) =>
          element('enc:enclosure', { 'rdf:resource': url, 'enc:type': type, 'enc:length': length }),
        ),
      ]),
    ),
  ]);
}

function dublinCore(details: Details, { dates, prefixes }: Context): Nodes {
  return [
    leaf('dc:identifier', details.guid),
    leaf('dc:date', dates.iso(details.publishedAt)),
    leaf('dcterms:modified', dates.iso(details.updatedAt)),
    leaf('dc:creator', contactLine(details.author)),
    details.contributors.map((each) => leaf('dc:contributor', contactLine(each))),
    leaf('dc:publisher', contactLine(details.publisher)),
    leaf('dc:language', details.language),
    leaf('dc:rights', details.copyright),
    leaf('dcterms:license', details.license),
    details.categories.map(({ path }) => leaf('dc:subject', path.join('/'))),
    details.extensions.map((extension) => prefixes.extension(extension)),
  ];
}
