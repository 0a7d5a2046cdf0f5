import { extensionOf, MEDIA_EXTENSIONS } from '#shared/audio-formats.ts';
import type { EpisodeRow } from '../../../store/episodes.ts';

export type Identifiable = Pick<
  EpisodeRow,
  'guid' | 'title' | 'published_at' | 'enclosure_url' | 'enclosure_length' | 'duration_seconds'
>;

/** What an episode can be recognised by. Any one of them may change, or be shared. */
export interface Traits {
  guid: string | null;
  title: string;
  date: string | null;
  url: string | null;
  /** The file's name, which outlasts tracking prefixes, tokens and new hosts. */
  file: string | null;
  length: number | null;
  duration: number | null;
}

/** Below this a length is a placeholder, such as 1 or 1024. */
const MIN_REAL_LENGTH = 2000;
const MAX_COMPARED_LENGTH = 300;

export function traitsOf(episode: Identifiable): Traits {
  const url = episode.enclosure_url?.replace(/^https?:\/\//i, '') ?? null;
  const name =
    url
      ?.replace(/[?#].*/, '')
      .split(/\/|%2f/i)
      .at(-1) ?? '';
  const length = episode.enclosure_length ?? 0;
  return {
    guid: episode.guid,
    title: episode.title
      .normalize('NFKC')
      .toLowerCase()
      .replace(/[\s\p{P}]+/gu, ' ')
      .trim(),
    date: episode.published_at,
    url,
    file: MEDIA_EXTENSIONS.has(extensionOf(name)) ? name : url,
    length: length >= MIN_REAL_LENGTH ? length : null,
    duration: episode.duration_seconds,
  };
}

export const agree =
  (trait: keyof Traits) =>
  (a: Traits, b: Traits): boolean =>
    a[trait] !== null && a[trait] === b[trait];

/** Both episodes have the trait, with different values. */
export const differ =
  (trait: keyof Traits) =>
  (a: Traits, b: Traits): boolean =>
    a[trait] !== null && b[trait] !== null && a[trait] !== b[trait];

/** True for a typo fixed or a word added; never for the next number of a series. */
export function titlesAlike({ title: a }: Traits, { title: b }: Traits): boolean {
  if (a === b) return true;
  const numbers = (title: string): number[] => (title.match(/\d+/g) ?? []).map(Number);
  const [fewer = [], more = []] = [numbers(a), numbers(b)].sort((x, y) => x.length - y.length);
  if (!fewer.every((number) => more.includes(number))) return false;
  const pairs = (title: string): Set<string> =>
    new Set(
      Array.from({ length: Math.min(title.length - 1, MAX_COMPARED_LENGTH) }, (_, at) =>
        title.slice(at, at + 2),
      ),
    );
  const [first, second] = [pairs(a), pairs(b)];
  const shared = [...first].filter((pair) => second.has(pair)).length;
  return shared >= 3 && shared >= 0.7 * Math.min(first.size, second.size);
}

export function hoursApart(a: Traits, b: Traits): number {
  return a.date === null || b.date === null
    ? 0
    : Math.abs(Date.parse(a.date) - Date.parse(b.date)) / 3_600_000;
}
