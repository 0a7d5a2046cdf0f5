import { z } from 'zod';
import { quoted } from '#shared/feed/diagnostics.ts';
import { createItem } from '#shared/feed/empty.ts';
import type { OtherDatabase } from './database.ts';
import { amount, text } from './fields.ts';
import type { ImportedEpisode, ImportedLibrary, ImportedShow } from './model.ts';

export const ANTENNAPOD_TABLES = ['Feeds', 'FeedItems', 'FeedMedia'];

/** An unplayed episode has 0, and one in the inbox -1. */
const PLAYED = 1;
const SUBSCRIBED = 0;
const TAG_SEPARATOR = '\x1e';
/** Not a tag: it puts a show in the main list. */
const ROOT_TAG = '#root';
const LOCAL_FOLDER = 'antennapod_local:';

const reference = z.number().catch(-1);
const seconds = amount.transform((ms) => ms && ms / 1000);
const time = amount.transform((ms) =>
  ms === null || ms > 1e14 ? null : new Date(ms).toISOString(),
);
/** Leaves out the pictures that AntennaPod makes up, or keeps on the phone. */
const imageUrl = text.transform((url) => (/^https?:/i.test(url ?? '') ? url : null));

const feedSchema = z.object({
  id: z.number(),
  download_url: text,
  title: text,
  custom_title: text,
  link: text,
  description: text,
  image_url: imageUrl,
  username: text,
  password: z.string().catch(''),
  keep_updated: z.number().catch(1),
  tags: text,
  state: z.number().catch(SUBSCRIBED),
});
const itemSchema = z.object({
  id: z.number(),
  feed: reference,
  item_identifier: text,
  title: text,
  link: text,
  description: text,
  content_encoded: text,
  image_url: imageUrl,
  pubDate: time,
  read: z.number().catch(0),
});
const mediaSchema = z.object({
  feeditem: reference,
  download_url: text,
  mime_type: text,
  filesize: amount,
  duration: seconds,
  position: seconds,
  playback_completion_date: time,
  last_played_time: time,
});

/** Columns have come with each version, so all are selected and those that are missing are unknown. */
export function readAntennaPod({ has, rows }: OtherDatabase): ImportedLibrary {
  const listed = (table: string): number[] =>
    has(table)
      ? rows(z.object({ feeditem: reference }), `SELECT feeditem FROM ${table} ORDER BY id`).map(
          ({ feeditem }) => feeditem,
        )
      : [];
  const favourites = new Set(listed('Favorites'));
  // A queue row's id is its place.
  const places = new Map(listed('Queue').map((id, place) => [id, place]));
  const media = new Map(
    rows(mediaSchema, 'SELECT * FROM FeedMedia').map((row) => [row.feeditem, row]),
  );
  const items = Map.groupBy(
    rows(itemSchema, 'SELECT * FROM FeedItems ORDER BY pubDate DESC'),
    ({ feed }) => feed,
  );
  const episodesOf = (feed: number): ImportedEpisode[] =>
    (items.get(feed) ?? []).flatMap((item) => {
      const file = media.get(item.id);
      if (!file?.download_url) return [];
      const lists = { favourite: favourites.has(item.id), queuePlace: places.get(item.id) };
      return { ...toEpisode(item, file, file.download_url), ...lists };
    });

  const shows: ImportedShow[] = [];
  const warnings: string[] = [];
  for (const feed of rows(feedSchema, 'SELECT * FROM Feeds ORDER BY id')) {
    const { download_url: url, username, password } = feed;
    const title = feed.custom_title ?? feed.title;
    if (url?.startsWith(LOCAL_FOLDER)) {
      warnings.push(`${quoted(title ?? 'A show')} is left out: it is a folder on the phone.`);
      continue;
    }
    shows.push({
      url: url ?? '',
      title,
      tags: feed.tags?.split(TAG_SEPARATOR).filter((tag) => tag !== ROOT_TAG) ?? [],
      login: username === null ? undefined : { username, password, headers: {} },
      paused: feed.keep_updated === 0,
      unsubscribed: feed.state !== SUBSCRIBED,
      details: { link: feed.link, description: feed.description, imageUrl: feed.image_url },
      episodes: episodesOf(feed.id),
    });
  }
  return { kind: 'AntennaPod', shows, profiles: [], activeProfile: null, warnings };
}

function toEpisode(
  item: z.infer<typeof itemSchema>,
  media: z.infer<typeof mediaSchema>,
  url: string,
): Omit<ImportedEpisode, 'favourite'> {
  const played = item.read === PLAYED;
  const length = media.filesize && Math.round(media.filesize);
  return {
    item: createItem({
      guid: item.item_identifier,
      title: item.title,
      link: item.link,
      description: item.content_encoded ?? item.description,
      imageUrl: item.image_url,
      publishedAt: item.pubDate,
      durationSeconds: media.duration,
      enclosures: [{ url, type: media.mime_type, length }],
    }),
    played,
    playedAt: (played ? media.playback_completion_date : null) ?? media.last_played_time,
    positionSeconds: played ? null : media.position,
    deleted: false,
    file: null,
  };
}
