import { readFile } from 'node:fs/promises';
import type { Tags } from '../../platform/media/id3/write-tags.ts';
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

export async function episodeTags(
  services: Uses<'db' | 'config' | 'secrets' | 'art'>,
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
  services: Uses<'db' | 'secrets' | 'art'>,
  kind: 'show' | 'episode',
  id: string,
): Promise<Tags['cover']> {
  const art = await artOf(services, kind, id);
  if (art === null || !COVER_TYPES.includes(art.type)) return undefined;
  const bytes = await readFile(art.file).catch(() => null);
  return bytes === null ? undefined : { type: art.type, bytes };
}
