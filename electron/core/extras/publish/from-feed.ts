import { randomUUID } from 'node:crypto';
import { AppError } from '#shared/errors.ts';
import { withoutEmpties } from '#shared/feed/empty.ts';
import type { Feed, FeedItem } from '#shared/feed/model.ts';
import type { ItemTags } from '#shared/feed/podcast-tags.ts';
import { episodeDetailsSchema, showDetailsSchema, type ShowDetails } from '#shared/publication.ts';
import { readFeed } from '../../formats/feeds/read-feed.ts';
import { contactLine } from '../../formats/feeds/write/modules.ts';
import type { XmlBytes } from '../../platform/xml/bytes.ts';
import { podcastGuidOf } from './podcast-guid.ts';
import type { StoredEpisode, StoredShow } from './store.ts';

const httpUrlOrEmpty = (text: string | null | undefined): string =>
  text && /^https?:\/\/\S+$/i.test(text) && URL.canParse(text) ? text : '';
const truncated = (text: string | null | undefined): string => text?.slice(0, 4000) ?? '';

/** Turns someone's existing feed into a show that can be edited. */
export function showFromFeed(
  document: XmlBytes,
): Pick<StoredShow, 'details' | 'inherited'> & { guid: string | null; episodes: StoredEpisode[] } {
  const { items, ...channel } = readFeed(document);
  const { locked, guid } = channel.podcast;
  if (locked?.value) {
    const owner = locked.owner === undefined ? 'Its owner' : `Its owner, ${locked.owner},`;
    throw new AppError(
      'unsupported',
      `The feed is locked (podcast:locked), which forbids moving it to another host. ${owner} can unlock it where it is hosted now.`,
    );
  }
  const feedUrl = channel.selfUrl ?? document.url;
  return {
    guid: guid?.value ?? (feedUrl === null ? null : podcastGuidOf(feedUrl)),
    details: detailsOf(channel),
    inherited: withoutEmpties(channel),
    episodes: hideDuplicates(
      items.filter(({ enclosures }) => enclosures.length > 0).map(toEpisode),
    ).toReversed(),
  };
}

/** A duplicate guid would block the upload. Apps show only one such episode, usually the first. */
function hideDuplicates(episodes: StoredEpisode[]): StoredEpisode[] {
  const seen = new Set<string>();
  return episodes.map((episode) => {
    const hidden = seen.has(episode.guid);
    seen.add(episode.guid);
    return { ...episode, details: { ...episode.details, hidden } };
  });
}

function peopleOf({ people = [] }: Pick<ItemTags, 'people'>): ShowDetails['people'] {
  return people
    .filter(({ value }) => value)
    .map(({ value, role, group, img, href }) => ({
      value: truncated(value),
      role: truncated(role),
      group: truncated(group),
      img: httpUrlOrEmpty(img),
      href: httpUrlOrEmpty(href),
    }));
}

function detailsOf(channel: Omit<Feed, 'items'>): ShowDetails {
  const { podcast } = channel;
  return showDetailsSchema.parse({
    title: truncated(channel.title) || 'Untitled',
    description: channel.description ?? '',
    link: httpUrlOrEmpty(channel.link),
    language: truncated(channel.language),
    author: truncated(channel.author?.name),
    ownerName: truncated(channel.owner?.name),
    ownerEmail: truncated(channel.owner?.email),
    copyright: truncated(channel.copyright),
    editor: truncated(contactLine(channel.editor)),
    webmaster: truncated(contactLine(channel.webmaster)),
    docs: httpUrlOrEmpty(channel.docs),
    categories: channel.categories
      .filter(({ scheme }) => scheme === 'itunes')
      .map(({ path }) => path.join(' > ')),
    explicit: channel.explicit ?? false,
    serial: channel.order === 'serial',
    people: peopleOf(podcast),
    funding: podcast.funding?.flatMap(({ value, url }) =>
      httpUrlOrEmpty(url) ? { value: truncated(value), url } : [],
    ),
    recipients: podcast.values?.[0]?.recipients?.filter(
      ({ address, split = -1 }) => address && split >= 0,
    ),
    verifyCodes: podcast.texts?.flatMap(
      ({ purpose, value }) => (purpose === 'verify' && value) || [],
    ),
  });
}

function toEpisode(item: FeedItem): StoredEpisode {
  const { podcast } = item;
  return {
    id: randomUUID(),
    // Apps know an episode without a guid by its URL.
    guid: item.guid ?? item.enclosures[0]?.url ?? '',
    inherited: withoutEmpties({ ...item, description: null }),
    audio: null,
    durationSeconds: item.durationSeconds,
    transcripts: [],
    art: null,
    details: episodeDetailsSchema.parse({
      title: truncated(item.title) || 'Untitled',
      description: item.description ?? '',
      link: httpUrlOrEmpty(item.link),
      publishedAt: item.publishedAt,
      season: item.season,
      number: item.number !== null && item.number >= 0 ? item.number : null,
      type: item.episodeType ?? 'full',
      explicit: item.explicit ?? false,
      people: peopleOf(podcast),
      chapters: item.chapters.map(({ startSeconds, title, url, imageUrl }) => ({
        start: startSeconds,
        title: truncated(title),
        url: httpUrlOrEmpty(url),
        img: httpUrlOrEmpty(imageUrl),
      })),
      soundbites: podcast.soundbites?.filter(
        ({ startTime, duration }) => startTime !== undefined && duration !== undefined,
      ),
    }),
  };
}
