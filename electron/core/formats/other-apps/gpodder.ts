import path from 'node:path';
import { z } from 'zod';
import { createItem } from '#shared/feed/empty.ts';
import { plural } from '#shared/format.ts';
import { isInside } from '../../platform/files/paths.ts';
import type { OtherDatabase } from './database.ts';
import { amount, flag, isFile, text } from './fields.ts';
import type { ImportedEpisode, ImportedLibrary } from './model.ts';

export const GPODDER_TABLES = ['podcast', 'episode'];

const DOWNLOADED = 1;
const DELETED = 2;
/** gPodder puts a show in one of these sections automatically, so they are not tags. */
const AUTOMATIC_SECTION = /^(audio|video|other)$/i;

const time = amount.transform((seconds) =>
  seconds === null || seconds > 1e11 ? null : new Date(seconds * 1000).toISOString(),
);
const podcastSchema = z.object({
  id: z.number(),
  url: text,
  title: text,
  link: text,
  description: text,
  cover_url: text,
  auth_username: text,
  auth_password: z.string().catch(''),
  download_folder: text,
  pause_subscription: flag,
  section: text,
});
const episodeSchema = z.object({
  podcast_id: z.number().catch(-1),
  url: text,
  guid: text,
  title: text,
  link: text,
  description: text,
  description_html: text,
  episode_art_url: text,
  mime_type: text,
  file_size: amount,
  published: time,
  total_time: amount,
  state: z.number().catch(0),
  is_new: flag,
  archive: flag,
  download_filename: text,
  current_position: amount,
  last_playback: time,
});

export function readGpodder({ rows }: OtherDatabase, home: string): ImportedLibrary {
  const podcasts = rows(podcastSchema, 'SELECT * FROM podcast');
  const episodes = rows(episodeSchema, 'SELECT * FROM episode ORDER BY published DESC');
  const roots = [
    path.join(home, 'Downloads'),
    ...(process.env.GPODDER_DOWNLOAD_DIR ? [process.env.GPODDER_DOWNLOAD_DIR] : []),
  ];
  const byShow = Map.groupBy(episodes, (episode) => episode.podcast_id);
  let missing = 0;
  const fileOf = (
    folder: string | null,
    { state, download_filename: name }: (typeof episodes)[number],
  ): string | null => {
    if (state !== DOWNLOADED || folder === null || name === null) return null;
    const file = roots
      .map((root) => path.join(root, folder, name))
      .find((each, at) => isInside(each, roots[at] ?? '') && isFile(each));
    if (file === undefined) missing += 1;
    return file ?? null;
  };
  const shows = podcasts.map((podcast) => ({
    url: podcast.url ?? '',
    title: podcast.title,
    tags:
      podcast.section === null || AUTOMATIC_SECTION.test(podcast.section) ? [] : [podcast.section],
    login:
      podcast.auth_username === null
        ? undefined
        : { username: podcast.auth_username, password: podcast.auth_password, headers: {} },
    paused: podcast.pause_subscription,
    details: { link: podcast.link, description: podcast.description, imageUrl: podcast.cover_url },
    episodes: (byShow.get(podcast.id) ?? []).map((episode) =>
      toEpisode(episode, fileOf(podcast.download_folder, episode)),
    ),
  }));
  const warnings =
    missing > 0
      ? [`${plural(missing, 'download')} could not be found in ${roots.join(' or ')}.`]
      : [];
  return { kind: 'gPodder', shows, profiles: [], activeProfile: null, warnings };
}

function toEpisode(row: z.infer<typeof episodeSchema>, file: string | null): ImportedEpisode {
  const { current_position: position, total_time: total } = row;
  const isFinished =
    position !== null && total !== null && (position >= total * 0.99 || position >= total - 10);
  // gPodder calls an episode old as soon as it is started, and has no other mark for played.
  const played = isFinished || (!row.is_new && position === null);
  return {
    item: createItem({
      guid: row.guid,
      title: row.title,
      link: row.link,
      description: row.description_html ?? row.description,
      imageUrl: row.episode_art_url,
      publishedAt: row.published,
      durationSeconds: total,
      enclosures:
        row.url === null
          ? []
          : [
              {
                url: row.url,
                type: row.mime_type,
                length: row.file_size && Math.round(row.file_size),
              },
            ],
    }),
    played,
    playedAt: row.last_playback,
    positionSeconds: played ? null : position,
    favourite: row.archive,
    deleted: row.state === DELETED,
    file,
  };
}
