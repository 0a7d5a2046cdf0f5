import { extensionOf, MEDIA_EXTENSIONS } from '#shared/audio-formats.ts';
import type { Enclosure, FeedChapter, FeedItem } from '#shared/feed/model.ts';
import { ITEM_TAGS } from '#shared/feed/podcast-tags.ts';
import { utcOffsetOf } from '../../../platform/text/dates.ts';
import { parseCount, parseNumber, parseSeconds } from '../../../platform/text/values.ts';
import { attributeOf, childrenOf, type XmlElement } from '../../../platform/xml/element.ts';
import { mediaElements, readDetails } from './details.ts';
import type { Fields } from './fields.ts';
import { linkElements } from './links.ts';
import { readTags } from './podcast.ts';

const EPISODE_TYPES = ['full', 'trailer', 'bonus'] as const;

/** Reads one of a few words, in any case. */
export function oneOf<Word extends string>(words: readonly Word[]): (text: string) => Word | null {
  return (text) => words.find((word) => word.toLowerCase() === text.toLowerCase()) ?? null;
}

/** Kept out of the model, where a date is the same in whichever time zone it is written. */
const utcOffsets = new WeakMap<object, number>();

/** The time zone of a read item's date, in minutes east of UTC. Null for UTC. */
export function writtenOffsetOf(item: FeedItem): number | null {
  return utcOffsets.get(item) ?? null;
}

export function readItem(fields: Fields): FeedItem {
  const podcast = readTags(fields, ITEM_TAGS);
  const details = readDetails(fields, podcast);
  const media = mediaElements(fields, 'media:content');
  const mediaDuration = media
    .map((element) => fields.parse(element, 'duration', parseSeconds))
    .find(Boolean);
  const itunesSeason = fields.value(parseCount, 'itunes:season');
  const itunesNumber = fields.value(parseEpisodeNumber, 'itunes:episode');
  const utcOffset = utcOffsetOf(fields.firstDate ?? '');
  if (utcOffset !== 0) utcOffsets.set(details, utcOffset);
  return Object.assign(details, {
    publishedAt: details.publishedAt ?? details.updatedAt,
    enclosures: readEnclosures(fields, media),
    durationSeconds: fields.value(parseSeconds, 'itunes:duration') || mediaDuration || null,
    season: itunesSeason ?? podcast.season?.value ?? null,
    number: itunesNumber ?? podcast.episode?.value ?? null,
    episodeType: fields.value(oneOf(EPISODE_TYPES), 'itunes:episodetype'),
    chapters: readChapters(fields),
    commentsUrl: fields.first(['comments'], (element) => fields.urlOf(element)),
    podcast,
    unreadable: fields.unreadable,
    extensions: fields.extensions,
  });
}

function parseEpisodeNumber(text: string): number | null {
  const number = parseNumber(text.replace(/^#/, ''));
  return number !== null && number >= 0 ? number : null;
}

/** Whether the type or the URL says that it is audio or video. */
export function isPlayable({ url, type }: Enclosure): boolean {
  return (
    /^(audio|video)\//.test(type ?? '') ||
    MEDIA_EXTENSIONS.has(extensionOf(url.replace(/[?#].*/, '')))
  );
}

function readEnclosures(fields: Fields, media: readonly XmlElement[]): Enclosure[] {
  const read = (element: XmlElement): Enclosure[] => {
    const url = fields.urlOf(element, 'url', 'href', 'src', 'rdf:resource');
    if (url === null) return [];
    const lengthName = element.key === 'media:content' ? 'fileSize' : 'length';
    const length = fields.parse(element, lengthName, parseCount) || null;
    return [{ url, type: attributeOf(element, 'type')?.toLowerCase() ?? null, length }];
  };
  const proper = [
    ...fields.all('enclosure', 'enc:enclosure'),
    ...linkElements(fields, 'enclosure'),
  ];
  const outOfLine = fields
    .all('atom:content')
    .filter((element) => attributeOf(element, 'src') !== null);
  // These also point at pictures and web players.
  const others = [...media, ...outOfLine].flatMap((element) =>
    read(element).filter(
      (each) => isPlayable(each) || (attributeOf(element, 'medium') === 'audio' && !each.type),
    ),
  );
  const byUrl = new Map<string, Enclosure>();
  for (const each of [...proper.flatMap(read), ...others])
    if (!byUrl.has(each.url)) byUrl.set(each.url, each);
  return [...byUrl.values()].sort((a, b) => Number(isPlayable(b)) - Number(isPlayable(a)));
}

function readChapters(fields: Fields): FeedChapter[] {
  return childrenOf(fields.all('psc:chapters')[0], 'psc:chapter').flatMap((chapter) => {
    const startSeconds = fields.parse(chapter, 'start', parseSeconds);
    if (startSeconds === null) return [];
    const urlOf = (name: string): string | null =>
      fields.resolve(chapter, attributeOf(chapter, name));
    return {
      startSeconds,
      title: attributeOf(chapter, 'title'),
      url: urlOf('href'),
      imageUrl: urlOf('image'),
    };
  });
}
