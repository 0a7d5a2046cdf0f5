import { CONTAINERS } from '../../platform/media/containers/formats.ts';
import type { Tags } from '../../platform/media/id3/write-tags.ts';
import { convertedCover, readCover } from '../../platform/media/pictures/player-cover.ts';
import type { Uses } from '../../platform/services.ts';
import { htmlToText } from '../../platform/text/html.ts';
import { notesOf, type EpisodeRow } from '../../store/episodes.ts';
import type { ShowRow } from '../../store/shows.ts';
import { rulesFor } from '../../store/upkeep-rules.ts';
import { artOf } from '../library/art.ts';

const COMMENT_CHARACTERS = 500;
/** Longer notes are cut before conversion, since this runs on the main thread. */
const NOTES_CHARACTERS = 50_000;
/** Players show no other image types. */
const COVER_TYPES = ['image/jpeg', 'image/png'];

export function isTaggable(extension: string): boolean {
  return extension === 'mp3' || CONTAINERS.has(extension);
}

/** Returns the reason, if the copy had to stay as the file is. */
export async function copyWithTags(
  services: Uses<'config' | 'workers'>,
  { file, target, extension }: { file: string; target: string; extension: string },
  fromFeed: Tags,
): Promise<string | null> {
  const { workers, config } = services;
  const cover =
    fromFeed.cover ??
    (await convertedCover(services, (await workers.run('commonTags', { file })).cover));
  const request = { file, target, tags: { ...fromFeed, cover } };
  const container = CONTAINERS.get(extension);
  const setting = config.values.tag_version;
  const version = setting === 'id3v1' || setting === 'id3v2.4' ? setting : undefined;
  const { keptBecause } = await (container
    ? workers.run('writeContainerTags', { ...request, container })
    : workers.run('writeTags', { ...request, version }));
  return keptBecause;
}

export async function episodeTags(
  services: Uses<'db' | 'config' | 'secrets' | 'art' | 'workers'>,
  show: ShowRow,
  episode: EpisodeRow,
): Promise<Tags> {
  const { published_at, number } = episode;
  const { tag_album, tag_artist, tag_genre } = rulesFor(services, show.id);
  const album = show.album ?? show.title;
  return {
    title: episode.title,
    album: tag_album || album,
    artist: tag_artist || (episode.author ?? show.author ?? album),
    year: published_at === null ? undefined : new Date(published_at).getUTCFullYear(),
    track: number !== null && Number.isInteger(number) && number >= 0 ? number : undefined,
    genre: tag_genre || 'Podcast',
    comment: shorten(htmlToText(notesOf(services.db, episode)?.slice(0, NOTES_CHARACTERS) ?? '')),
    cover:
      (await cover(services, 'episode', episode.id)) ?? (await cover(services, 'show', show.id)),
  };
}

function shorten(text: string): string {
  const characters = Array.from(text);
  if (characters.length <= COMMENT_CHARACTERS) return text;
  const start = characters.slice(0, COMMENT_CHARACTERS - 1).join('');
  return `${start.trimEnd()}…`;
}

async function cover(
  services: Uses<'db' | 'secrets' | 'art' | 'workers'>,
  kind: 'show' | 'episode',
  id: string,
): Promise<Tags['cover']> {
  const picture = await readCover(await artOf(services, kind, id));
  return COVER_TYPES.includes(picture?.type ?? '') ? picture : convertedCover(services, picture);
}
