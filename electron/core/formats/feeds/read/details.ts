import type { Category, Contact, Details } from '#shared/feed/model.ts';
import type { ChannelTags, ItemTags } from '#shared/feed/podcast-tags.ts';
import { parseBoolean } from '../../../platform/text/values.ts';
import {
  attributeOf,
  childOf,
  childrenOf,
  elementsOf,
  textOf,
  type XmlElement,
} from '../../../platform/xml/element.ts';
import { contactOf, mergeContacts } from './contacts.ts';
import { htmlOf, lineOf, summaryOf } from './content.ts';
import type { Fields } from './fields.ts';
import { linkTo, pageLink, relatedLinks } from './links.ts';

const LONG_DESCRIPTIONS = ['content:encoded', 'xhtml:body', 'body', 'fullitem', 'atom:content'];
const DESCRIPTIONS = [
  ...['description', 'atom:summary', 'itunes:summary', 'dc:description', 'dcterms:description'],
  ...['atom:subtitle', 'atom:tagline', 'media:description', 'googleplay:description'],
];
const SUMMARIES = ['itunes:subtitle', 'dcterms:abstract'];
const AUTHORS = [
  ...['itunes:author', 'atom:author', 'author', 'dc:creator', 'dcterms:creator', 'dc:author'],
  'googleplay:author',
];

type Common = Omit<Details, 'extensions' | 'unreadable'>;

/** Each field comes from the first dialect in its list that gives it. */
export function readDetails(fields: Fields, podcast: ChannelTags | ItemTags): Common {
  const contacts = (...keys: string[]): Contact[] =>
    fields.all(...keys).flatMap((each) => contactOf(each) ?? []);
  const inMedia = (key: string): XmlElement | undefined => mediaElements(fields, key)[0];
  const mediaDescription = inMedia('media:description');
  const long = fields.first(LONG_DESCRIPTIONS, htmlOf);
  const short =
    fields.first(DESCRIPTIONS, htmlOf) ?? (mediaDescription ? htmlOf(mediaDescription) : null);
  const subtitle = fields.first(SUMMARIES, summaryOf);
  const authors = contacts(...AUTHORS);
  const author = mergeContacts(authors);
  const coauthors = [contacts('atom:author'), contacts('dc:creator')].flatMap((each) =>
    each.slice(1),
  );
  const language =
    fields.text('language', 'dc:language', 'dcterms:language') ??
    attributeOf(fields.element, 'xml:lang');
  return {
    guid:
      fields.text('guid', 'atom:id', 'dc:identifier') ?? attributeOf(fields.element, 'rdf:about'),
    title:
      fields.first(
        ['title', 'atom:title', 'itunes:title', 'dc:title', 'dcterms:title', 'media:title'],
        lineOf,
      ) ?? textOf(inMedia('media:title')),
    link: pageLink(fields) ?? permalink(fields),
    summary:
      subtitle ?? (long === null || long === short ? null : fields.first(DESCRIPTIONS, summaryOf)),
    description: long ?? short ?? fields.first(SUMMARIES, htmlOf),
    language: language?.replaceAll('_', '-') ?? null,
    imageUrl:
      readImage(fields) ??
      podcast.images?.find(isSquareImage)?.href ??
      widestOf(podcast.imageSet?.srcset),
    author,
    contributors: [
      ...coauthors.filter(({ name }) => name !== author?.name),
      ...contacts('atom:contributor', 'dc:contributor', 'dcterms:contributor', 'media:credit'),
    ],
    publisher: mergeContacts(contacts('dc:publisher', 'dcterms:publisher')),
    editor: mergeContacts(contacts('managingeditor')),
    webmaster: mergeContacts(contacts('webmaster', 'admin:errorreportsto')),
    license:
      fields.first(
        ['creativecommons:license', 'cc:license', 'dcterms:license', 'media:license'],
        resourceOf,
      ) ??
      linkTo(fields, 'license') ??
      podcast.license?.url ??
      podcast.license?.value ??
      null,
    copyright: fields.first(
      [
        'copyright',
        'atom:rights',
        'atom:copyright',
        'dc:rights',
        'dcterms:rights',
        'media:copyright',
      ],
      lineOf,
    ),
    paymentUrl: linkTo(fields, 'payment') ?? podcast.funding?.[0]?.url ?? null,
    generator: fields.first(
      ['generator', 'atom:generator', 'admin:generatoragent'],
      (each) => lineOf(each) ?? resourceOf(each),
    ),
    related: relatedLinks(fields),
    categories: readCategories(fields),
    keywords: readKeywords(fields),
    publishedAt: fields.date(
      ...['pubdate', 'atom:published', 'atom:issued', 'dcterms:issued', 'dc:date', 'dcterms:date'],
      ...['dcterms:created', 'atom:created'],
    ),
    updatedAt: fields.date('lastbuilddate', 'atom:updated', 'atom:modified', 'dcterms:modified'),
    explicit: fields.value(parseBoolean, 'itunes:explicit', 'googleplay:explicit'),
    blocked: fields.value(parseBoolean, 'itunes:block', 'googleplay:block'),
    line: fields.element.line,
  };
}

/** Media RSS allows its elements in a group and in a content element as well. */
export function mediaElements(fields: Fields, key: string): XmlElement[] {
  const groups = fields.all('media:group');
  const contents = [
    ...fields.all('media:content'),
    ...groups.flatMap((group) => childrenOf(group, 'media:content')),
  ];
  if (key === 'media:content') return contents;
  return [
    ...fields.all(key),
    ...[...groups, ...contents].flatMap((parent) => childrenOf(parent, key)),
  ];
}

function resourceOf(element: XmlElement): string | null {
  return attributeOf(element, 'rdf:resource') ?? attributeOf(element, 'href') ?? textOf(element);
}

function permalink(fields: Fields): string | null {
  return fields.first(['guid'], (guid) => {
    const text = textOf(guid);
    const isPermalink = attributeOf(guid, 'ispermalink')?.toLowerCase();
    if (isPermalink === 'false' || text === null) return null;
    if (/^https?:\/\//i.test(text)) return text;
    return isPermalink === 'true' && text.includes('/') && guid.base !== null
      ? fields.resolve(guid, text)
      : null;
  });
}

function readImage(fields: Fields): string | null {
  const fromElement = (element: XmlElement): string | null =>
    fields.urlOf(childOf(element, 'url')) ?? fields.urlOf(element, 'href', 'url', 'rdf:resource');
  const isImage = (element: XmlElement): boolean =>
    (attributeOf(element, 'medium') ?? attributeOf(element, 'type'))?.startsWith('image') === true;
  const media = [
    ...mediaElements(fields, 'media:thumbnail'),
    ...mediaElements(fields, 'media:content').filter(isImage),
  ];
  return (
    fields.first(
      ['itunes:image', 'image', 'googleplay:image', 'atom:logo', 'atom:icon'],
      fromElement,
    ) ??
    fields.urlOf(media[0], 'url') ??
    fields.first(['itunes:link'], (link) =>
      attributeOf(link, 'rel') === 'image' ? fields.urlOf(link, 'href') : null,
    )
  );
}

function isSquareImage(image: NonNullable<ItemTags['images']>[number]): boolean {
  return (image['aspect-ratio'] ?? '1/1') === '1/1' && (image.type ?? 'image').startsWith('image');
}

function widestOf(srcset: string | undefined): string | null {
  const choices = (srcset ?? '').split(/(?<=\dw),/).map((choice) => choice.trim().split(/\s+/));
  const width = ([, descriptor]: string[]): number => Number.parseInt(descriptor ?? '') || 0;
  return choices.sort((a, b) => width(b) - width(a))[0]?.[0] || null;
}

function readCategories(fields: Fields): Category[] {
  const paths = (element: XmlElement): string[][] => {
    const below = elementsOf(element)
      .filter(({ key }) => key === element.key)
      .flatMap(paths);
    const name = attributeOf(element, 'text') ?? (below.length === 0 ? textOf(element) : null);
    if (name === null) return below;
    return below.length === 0 ? [[name]] : below.map((path) => [name, ...path]);
  };
  const itunes = fields.all('itunes:category').flatMap(paths);
  const others = fields.all(
    'category',
    'atom:category',
    'dc:subject',
    'dcterms:subject',
    'media:category',
  );
  return [
    ...itunes.map((path) => ({ path, scheme: 'itunes' })),
    ...others.flatMap((element) => {
      const name = attributeOf(element, 'term') ?? lineOf(element);
      const scheme = attributeOf(element, 'domain') ?? attributeOf(element, 'scheme');
      return name === null ? [] : { path: [name], scheme };
    }),
  ];
}

function readKeywords(fields: Fields): string[] {
  const words = fields.text('itunes:keywords', 'media:keywords')?.split(',') ?? [];
  return [...new Set(words.map((word) => word.trim()).filter(Boolean))];
}
