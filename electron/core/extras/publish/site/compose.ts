import { createChannel, createItem } from '#shared/feed/empty.ts';
import type { Contact, Feed, FeedItem } from '#shared/feed/model.ts';
import type { Attachment, EpisodeDetails, ShowDetails } from '#shared/publication.ts';
import { contactFromLine } from '../../../formats/feeds/read/contacts.ts';
import { VERSION } from '../../../platform/version.ts';
import { parseOwnXml } from '../own-xml.ts';
import type { StoredEpisode, StoredShow } from '../store.ts';

export const FEED_FILE = 'feed.xml';

export const chaptersFileOf = ({ id }: StoredEpisode): string => `chapters-${id.slice(0, 8)}.json`;

/** Newest first: neither hidden nor scheduled, and within the show's limit. */
export function episodesInFeed(
  { settings }: StoredShow,
  episodes: readonly StoredEpisode[],
  now: Date,
): StoredEpisode[] {
  return episodes
    .filter(({ details }) => !details.hidden && (details.publishedAt ?? '') <= now.toISOString())
    .slice(0, settings.newest ?? Infinity);
}

/** The model's tags have no empty fields. */
function withoutEmptyFields<Row extends object>(rows: readonly Row[]): Partial<Row>[] {
  return rows.map(
    (row) =>
      Object.fromEntries(
        Object.entries(row).filter(([, value]) => value !== '' && value !== false),
      ) as Partial<Row>,
  );
}

const named = (name: string, email = ''): Contact | null =>
  name || email ? { name: name || null, email: email || null, url: null } : null;

/** Builds the show's feed, in the same model that `readFeed` returns. */
export function composeFeed(show: StoredShow, episodes: readonly StoredEpisode[]): Feed {
  const { details, settings } = show;
  const base = createChannel(show.inherited);
  const urlOf = (file: Attachment | null): string | null => file && settings.baseUrl + file.name;
  const newest = episodes[0]?.details.publishedAt ?? null;
  return {
    ...base,
    format: settings.format,
    title: details.title,
    description: details.description || null,
    link: details.link || settings.baseUrl,
    language: details.language || null,
    imageUrl: urlOf(show.art) ?? base.imageUrl,
    author: named(details.author),
    owner: named(details.ownerName, details.ownerEmail),
    copyright: details.copyright || null,
    editor: contactFromLine(details.editor || null),
    webmaster: contactFromLine(details.webmaster || null),
    docs: details.docs || null,
    categories: [
      ...details.categories.map((category) => ({
        path: category.split('>').map((name) => name.trim()),
        scheme: 'itunes',
      })),
      ...base.categories.filter(({ scheme }) => scheme !== 'itunes'),
    ],
    explicit: details.explicit,
    order: details.serial ? 'serial' : 'episodic',
    generator: `Podferry ${VERSION}`,
    publishedAt: newest,
    // Never the time of the upload, so that an unchanged show gives an unchanged file.
    updatedAt: [show.changedAt, newest ?? ''].sort()[1] ?? null,
    selfUrl: settings.baseUrl + FEED_FILE,
    hubs: details.hub ? [details.hub] : [],
    // These values belonged to the former host.
    newFeedUrl: null,
    paging: createChannel().paging,
    extensions: [...base.extensions, ...parseOwnXml(details.ownXml)],
    podcast: {
      ...base.podcast,
      verify: undefined,
      podping: undefined,
      guid: { value: show.guid },
      locked: { value: details.locked, ...(details.ownerEmail && { owner: details.ownerEmail }) },
      people: withoutEmptyFields(details.people),
      funding: withoutEmptyFields(details.funding),
      values: [...valueBlock(details, base), ...(base.podcast.values?.slice(1) ?? [])],
      texts: [
        ...(base.podcast.texts ?? []).filter(({ purpose }) => purpose !== 'verify'),
        ...details.verifyCodes.map((value) => ({ purpose: 'verify', value })),
      ],
    },
    items: episodes.map((episode) => composeItem(episode, settings.baseUrl)),
  };
}

function valueBlock(
  { recipients }: ShowDetails,
  base: Pick<Feed, 'podcast'>,
): NonNullable<Feed['podcast']['values']> {
  if (recipients.length === 0) return [];
  const typed = recipients.map((recipient) => ({
    ...recipient,
    type: recipient.address.includes('@') ? 'lnaddress' : 'node',
  }));
  const method = typed.every(({ type }) => type === 'lnaddress') ? 'lnaddress' : 'keysend';
  const inherited = base.podcast.values?.[0];
  return [{ type: 'lightning', method, ...inherited, recipients: withoutEmptyFields(typed) }];
}

function composeItem(episode: StoredEpisode, baseUrl: string): FeedItem {
  const { details, audio, art } = episode;
  const base = createItem(episode.inherited);
  const { season, number } = details;
  const transcripts = episode.transcripts.map(({ name, type }) => ({ url: baseUrl + name, type }));
  return {
    ...base,
    guid: episode.guid,
    title: details.title,
    description: details.description || null,
    link: details.link || null,
    imageUrl: art ? baseUrl + art.name : base.imageUrl,
    publishedAt: details.publishedAt,
    durationSeconds: episode.durationSeconds,
    season,
    number,
    episodeType: details.type,
    explicit: details.explicit,
    enclosures: audio
      ? [{ url: (details.baseUrl || baseUrl) + audio.name, type: audio.type, length: audio.size }]
      : base.enclosures,
    chapters: sortedChapters(details)
      .filter(({ toc }) => toc)
      .map(({ start, title, url, img }) => ({
        startSeconds: start,
        title,
        url: url || null,
        imageUrl: img || null,
      })),
    extensions: [...base.extensions, ...parseOwnXml(details.ownXml)],
    podcast: {
      ...base.podcast,
      season: season === null ? undefined : { ...base.podcast.season, value: season },
      episode: number === null ? undefined : { ...base.podcast.episode, value: number },
      people: withoutEmptyFields(details.people),
      soundbites: withoutEmptyFields(details.soundbites),
      transcripts: [
        ...transcripts,
        ...(base.podcast.transcripts ?? []).filter(
          ({ type }) => !transcripts.some((each) => each.type === type),
        ),
      ],
      ...(details.chapters.length > 0 && {
        chapters: { url: baseUrl + chaptersFileOf(episode), type: 'application/json+chapters' },
      }),
    },
  };
}

const sortedChapters = ({ chapters }: EpisodeDetails): EpisodeDetails['chapters'] =>
  chapters.toSorted((a, b) => a.start - b.start);

export function chaptersJson(details: EpisodeDetails): string {
  const chapters = sortedChapters(details).map(({ start, toc, ...rest }) => ({
    startTime: start,
    ...withoutEmptyFields([rest])[0],
    ...(!toc && { toc }),
  }));
  return `${JSON.stringify({ version: '1.2.0', chapters }, null, 2)}\n`;
}
