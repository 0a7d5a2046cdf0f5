import type { Part } from '#shared/naming/facts.ts';
import { collisionKey } from '#shared/naming/safe-name.ts';
import type { PackedTimeMap } from '#shared/time-map.ts';
import type { Listen } from '../../../formats/rockbox/logs.ts';

/** What is needed of a manifest entry. */
export interface OurFile {
  path: string;
  episodeId: string | null;
  hash?: string;
  size?: number;
  /** The file's own length. */
  seconds?: number | null;
  part?: Part | null;
  speed?: number | null;
  timeMap?: PackedTimeMap;
  resumeSeconds?: number;
  recipe?: unknown;
}

export interface HeldEpisode {
  id: string;
  title: string;
  show: string;
  /** What its tags call the show, if that has been renamed. */
  album?: string | null;
  /** In the order of their parts. */
  files: OurFile[];
}

export interface Match<Episode> {
  episode: Episode;
  file: OurFile;
}

/** What players put before the root: `/<microSD1>`, `/sdcard`, `/mnt/sdcard`, `/storage/sdcard0`. */
const MOUNT_PREFIX = /^(<[^/]*>|(mnt\/|storage\/)?sdcard\d*|storage\/emulated\/\d+)\//i;

const textKey = (text: string): string => collisionKey(text).replace(/\s+/g, ' ').trim();

/** Finds the file of ours that a listen speaks of. */
export function createMatcher<Episode extends HeldEpisode>(
  episodes: readonly Episode[],
): (listen: Listen) => Match<Episode> | undefined {
  const byPath = new Map<string, Match<Episode>>();
  const byShow = new Map<string, Episode[]>();
  for (const episode of episodes) {
    for (const file of episode.files) byPath.set(collisionKey(file.path), { episode, file });
    for (const show of new Set([episode.show, episode.album ?? episode.show].map(textKey)))
      byShow.set(show, [...(byShow.get(show) ?? []), episode]);
  }
  return ({ file }) => {
    if ('path' in file) {
      const path = file.path.replaceAll('\\', '/').replace(/^\/+/, '');
      return (
        byPath.get(collisionKey(path)) ?? byPath.get(collisionKey(path.replace(MOUNT_PREFIX, '')))
      );
    }
    const ofShow = byShow.get(textKey(file.album)) ?? byShow.get(textKey(file.artist)) ?? [];
    return matchTitle(ofShow, textKey(file.title));
  };
}

/** A profile may put more around the title, so the longest one inside the tag wins. A tie is no match. */
function matchTitle<Episode extends HeldEpisode>(
  episodes: readonly Episode[],
  tag: string,
): Match<Episode> | undefined {
  const [episode, rival] = episodes
    .filter(({ title }) => hasWords(tag, textKey(title)))
    .sort((a, b) => b.title.length - a.title.length);
  if (!episode || rival?.title.length === episode.title.length) return undefined;
  const [, number] = /(\d+) ?(?:\/|OF) ?\d+/.exec(tag.replace(textKey(episode.title), '')) ?? [];
  const file = episode.files.find(({ part }) => (part?.number ?? 1) === Number(number ?? 1));
  return file && { episode, file };
}

/** "Episode 1" is not in "Episode 12". */
function hasWords(text: string, words: string): boolean {
  const at = text.indexOf(words);
  const neighbours = text.charAt(at - 1) + text.charAt(at + words.length);
  return words !== '' && at !== -1 && !/[\p{L}\p{N}]/u.test(neighbours);
}
