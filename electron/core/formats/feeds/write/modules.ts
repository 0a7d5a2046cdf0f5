import type {
  Category,
  Channel,
  Contact,
  Details,
  Enclosure,
  FeedItem,
} from '#shared/feed/model.ts';
import { WEEKDAYS } from '#shared/feed/model.ts';
import { CHANNEL_TAGS, ITEM_TAGS } from '#shared/feed/podcast-tags.ts';
import type { DateFormats } from './dates.ts';
import { element, group, leaf, type Node, type Nodes } from './node.ts';
import { plainNumber, writeTags } from './podcast.ts';
import type { Prefixes } from './prefixes.ts';

export interface Context {
  dates: DateFormats;
  prefixes: Prefixes;
}

export function link(
  rel: string,
  href: string | null,
  others: Record<string, string | number | null> = {},
): Node | null {
  return href === null ? null : element('atom:link', { rel, href, ...others });
}

export function enclosureLink({ url, type, length }: Enclosure): Node | null {
  return link('enclosure', url, { type, length });
}

/** As RSS has people: `ed@example.org (Ed)`. */
export function contactLine(contact: Contact | null): string | null {
  if (contact === null) return null;
  const { name, email } = contact;
  return name !== null && email !== null ? `${email} (${name})` : (email ?? name);
}

export function person(name: string, contact: Contact | null, urlName = 'atom:uri'): Node | null {
  return (
    contact &&
    group(name, [
      leaf('atom:name', contact.name),
      leaf('atom:email', contact.email),
      leaf(urlName, contact.url),
    ])
  );
}

export const plainCategories = ({ categories }: Details): Category[] =>
  categories.filter(({ scheme }) => scheme !== 'itunes');

/** What RSS 2.0 and Atom both take from other namespaces, for a show and for an episode. */
function commonModules(details: Details, { prefixes }: Context): Nodes {
  const { imageUrl, license, keywords, explicit, blocked } = details;
  const nested = ([text, ...below]: string[]): Node =>
    element('itunes:category', { text }, below.length > 0 ? [nested(below)] : []);
  return [
    leaf('itunes:subtitle', details.summary),
    leaf('itunes:author', details.author?.name),
    imageUrl !== null && element('itunes:image', { href: imageUrl }),
    details.categories.filter(({ scheme }) => scheme === 'itunes').map(({ path }) => nested(path)),
    keywords.length > 0 && leaf('itunes:keywords', keywords.join(', ')),
    explicit !== null && leaf('itunes:explicit', String(explicit)),
    blocked !== null && leaf('itunes:block', blocked ? 'Yes' : 'No'),
    leaf('dc:publisher', contactLine(details.publisher)),
    leaf(
      license?.includes('//creativecommons.org/') ? 'creativeCommons:license' : 'dcterms:license',
      license,
    ),
    link('payment', details.paymentUrl),
    details.related.map(({ url, title, type }) => link('related', url, { title, type })),
    leaf('rss:managingEditor', contactLine(details.editor)),
    leaf('rss:webMaster', contactLine(details.webmaster)),
    details.extensions.map((extension) => prefixes.extension(extension)),
  ];
}

export function channelModules(channel: Channel, context: Context): Nodes {
  const { owner, syndication, complete } = channel;
  return [
    link('self', channel.selfUrl),
    channel.hubs.map((hub) => link('hub', hub)),
    Object.entries(channel.paging).map(([rel, href]) => link(rel, href)),
    leaf('rss:docs', channel.docs),
    leaf('rss:ttl', channel.ttlMinutes),
    group(
      'rss:skipHours',
      channel.skipHours.map((hour) => leaf('rss:hour', hour)),
    ),
    group(
      'rss:skipDays',
      channel.skipDays.map((day) => leaf('rss:day', WEEKDAYS[day])),
    ),
    syndication && [
      leaf('sy:updatePeriod', syndication.period),
      leaf('sy:updateFrequency', syndication.frequency),
      leaf('sy:updateBase', context.dates.iso(syndication.base)),
    ],
    owner &&
      group('itunes:owner', [leaf('itunes:name', owner.name), leaf('itunes:email', owner.email)]),
    leaf('itunes:type', channel.order),
    complete !== null && leaf('itunes:complete', complete ? 'Yes' : 'No'),
    leaf('itunes:new-feed-url', channel.newFeedUrl),
    commonModules(channel, context),
    writeTags(channel.podcast, CHANNEL_TAGS, context.dates),
  ];
}

export function itemModules(item: FeedItem, context: Context): Nodes {
  const { durationSeconds, number, chapters } = item;
  // Apple takes only whole numbers.
  const podcast =
    number === null || Number.isInteger(number)
      ? item.podcast
      : { ...item.podcast, episode: { ...item.podcast.episode, value: number } };
  return [
    leaf('rss:comments', item.commentsUrl),
    durationSeconds !== null && leaf('itunes:duration', plainNumber(durationSeconds)),
    leaf('itunes:season', item.season),
    Number.isInteger(number) && leaf('itunes:episode', number),
    leaf('itunes:episodeType', item.episodeType),
    commonModules(item, context),
    chapters.length > 0 &&
      element(
        'psc:chapters',
        { version: '1.2' },
        chapters.map(({ startSeconds, title, url, imageUrl }) =>
          element('psc:chapter', { start: clock(startSeconds), title, href: url, image: imageUrl }),
        ),
      ),
    writeTags(podcast, ITEM_TAGS, context.dates),
  ];
}

function clock(seconds: number): string {
  const milliseconds = Math.round(seconds * 1000);
  return (
    String(Math.floor(milliseconds / 3_600_000)).padStart(2, '0') +
    new Date(milliseconds).toISOString().slice(13, 23)
  );
}
