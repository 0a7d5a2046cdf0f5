import { Parser } from 'htmlparser2';
import type { OutputOf } from '#shared/contract/index.ts';
import type { EpisodeExtras, Person, RelatedShow, ShowExtras } from '#shared/contract/listening.ts';
import type { ChannelTags, ItemTags } from '#shared/feed/podcast-tags.ts';
import { isHttpUrl } from '#shared/http-url.ts';
import type { Database } from '../../platform/db/database.ts';
import type { Uses } from '../../platform/services.ts';
import { notesToHtml } from '../../platform/text/notes.ts';
import { episodeRow, itemOf, type EpisodeRow } from '../../store/episodes.ts';
import { preferencesOf } from '../../store/listening/preferences.ts';
import { hasTranscript } from '../../store/listening/transcripts.ts';
import * as showStore from '../../store/shows.ts';
import { chaptersWithPictures } from './chapters.ts';
import { linksOf } from './links.ts';
import { liveItemsOf } from './live.ts';
import { embeddedPictureUrl, RemotePictures } from './pictures.ts';
import { playableOf, speedOf } from './playback.ts';
import { streamUrl } from './stream.ts';

const MAX_LISTED = 200;

type RemoteItem = NonNullable<ChannelTags['remoteItems']>[number];

/** Someone with several roles is listed once. */
function peopleOf({ people = [] }: Pick<ItemTags, 'people'>, pictures: RemotePictures): Person[] {
  const byName = new Map<string, Person>();
  for (const { value: name, role = 'host', href, img } of people.slice(0, MAX_LISTED)) {
    if (!name) continue;
    const known = byName.get(name);
    byName.set(name, {
      name,
      role: [...new Set([...(known?.role.split(', ') ?? []), role])].join(', '),
      url: known?.url ?? (isHttpUrl(href) ? href : null),
      art: known?.art ?? pictures.urlOf(img),
    });
  }
  return [...byName.values()];
}

function numberingOf({ season, number }: EpisodeRow, tags: ItemTags): string {
  const seasonName = [season !== null && `Season ${season}`, tags.season?.name];
  return [
    seasonName.filter(Boolean).join(': '),
    tags.episode?.display || (number !== null && `Episode ${number}`),
  ]
    .filter(Boolean)
    .join(' · ');
}

/** The images in the notes, except those of a pixel or two, which only track the reader. */
function pictureSources(notes: string): string[] {
  const sources = new Set<string>();
  new Parser({
    onopentag(name, { src, width = '', height = '' }) {
      const isTracker = [width, height].some((size) => /^[0-2](px)?$/.test(size));
      if (name === 'img' && src && !isTracker) sources.add(src.trim());
    },
  }).end(notesToHtml(notes));
  return [...sources].slice(0, MAX_LISTED);
}

export function episodeExtras(services: Uses<'db' | 'config'>, episodeId: string): EpisodeExtras {
  const { db } = services;
  const episode = episodeRow(db, episodeId);
  const item = itemOf(db, episode);
  const show = showStore.showRow(db, episode.show_id);
  const { people, funding, license, chat } = showStore.channelOf(db, show).podcast;
  const tags = { people, funding, license, chat, ...item.podcast };
  const pictures = new RemotePictures(services, episode.show_id);
  return {
    numbering: numberingOf(episode, item.podcast),
    hasTranscript:
      hasTranscript(db, episode.row) || (tags.transcripts ?? []).some(({ url }) => isHttpUrl(url)),
    links: linksOf(tags, item.commentsUrl),
    people: peopleOf(tags, pictures),
    notePictures: pictureSources(item.description ?? '').flatMap((src) => {
      const url = pictures.urlOf(src);
      return url === null ? [] : [[src, url] as [string, string]];
    }),
    asksForPictures: pictures.needsConsent,
  };
}

export async function chaptersWithArt(
  services: Uses<'home' | 'db' | 'config' | 'secrets' | 'events' | 'workers' | 'http' | 'art'>,
  episodeId: string,
): Promise<OutputOf<'listening.chapters'>> {
  const pictures = new RemotePictures(services, episodeRow(services.db, episodeId).show_id);
  const { chapters, soundbites } = await chaptersWithPictures(services, episodeId);
  return {
    soundbites,
    chapters: chapters.map(({ picture, ...chapter }) => ({
      ...chapter,
      art: picture ? embeddedPictureUrl(picture.bytes) : pictures.urlOf(chapter.imageUrl),
    })),
    asksForPictures: pictures.needsConsent,
  };
}

function relatedShow(db: Database, { feedGuid, feedUrl, title }: RemoteItem): RelatedShow {
  const url = isHttpUrl(feedUrl) ? feedUrl : null;
  const idAtUrl = url && showStore.showAt(db, url)?.id;
  const known = showStore.byIdOrGuid(db, idAtUrl ?? null, feedGuid ?? null);
  return {
    title: known?.title ?? title ?? url?.replace(/^https?:\/\//i, '') ?? `Show ${feedGuid ?? ''}`,
    url,
    showId: known?.id ?? null,
    page: feedGuid ? `https://podcastindex.org/search?q=${encodeURIComponent(feedGuid)}` : null,
  };
}

export function showExtras(services: Uses<'db' | 'config'>, showId: string): ShowExtras {
  const { db } = services;
  const show = showStore.showRow(db, showId);
  const channel = showStore.channelOf(db, show);
  const { trailers = [], podroll, publisher } = channel.podcast;
  const pictures = new RemotePictures(services, showId);
  return {
    people: peopleOf(channel.podcast, pictures),
    links: linksOf(channel.podcast),
    live: liveItemsOf(services, show, channel),
    trailers: [...trailers]
      .sort((a, b) => (b.pubdate ?? '').localeCompare(a.pubdate ?? ''))
      .slice(0, MAX_LISTED)
      .flatMap(({ url, value, season }) => {
        if (!isHttpUrl(url)) return [];
        const title = `${value ?? 'Trailer'}${season === undefined ? '' : ` (season ${season})`}`;
        const sources = [streamUrl(showId, [url])];
        return playableOf(services, show, { kind: 'trailer', title, sources });
      }),
    podroll: (podroll?.remoteItems ?? []).slice(0, MAX_LISTED).map((each) => relatedShow(db, each)),
    publisher: publisher?.remoteItem ? relatedShow(db, publisher.remoteItem) : null,
    ...preferencesOf(db, showId),
    speed: speedOf(services, showId),
    asksForPictures: pictures.needsConsent,
  };
}
