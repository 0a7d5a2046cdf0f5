import { z } from 'zod';
import { foldText } from './fold-text.ts';
import { clamp } from './numbers.ts';
import { mergeStretches, totalSeconds, type Stretch } from './time-map.ts';

export const EDIT_LIMITS = {
  minSpeed: 0.5,
  maxSpeed: 4,
  skipSeconds: 7200,
  titles: 100,
  titleLength: 200,
} as const;

/** Skips must leave this share of an episode, but no more than `max` seconds are asked for. */
const MIN_LEFT = { share: 0.1, min: 1, max: 10 };

const skipSeconds = z.number().min(0).max(EDIT_LIMITS.skipSeconds);

/** How a show's episodes are changed for every device. The skips also hold in the window's player. */
export const showEditsSchema = z.object({
  /** Replaces the profile's speed. */
  deviceSpeed: z.number().min(EDIT_LIMITS.minSpeed).max(EDIT_LIMITS.maxSpeed).nullable(),
  skipStartSeconds: skipSeconds,
  skipEndSeconds: skipSeconds,
  /** A chapter is skipped if its title has one of these as whole words. */
  skipChapters: z
    .array(z.string().trim().min(1).max(EDIT_LIMITS.titleLength))
    .max(EDIT_LIMITS.titles),
});

export type ShowEdits = z.infer<typeof showEditsSchema>;

export const NO_EDITS: ShowEdits = {
  deviceSpeed: null,
  skipStartSeconds: 0,
  skipEndSeconds: 0,
  skipChapters: [],
};

export interface SkipRules extends Omit<ShowEdits, 'deviceSpeed'> {
  /** The episode's skipped repeats. */
  repeats: readonly Stretch[];
}

interface TitledChapter {
  title: string | null;
  startSeconds: number;
  endSeconds: number | null;
}

export function hasSkips(rules: SkipRules): boolean {
  const { skipStartSeconds, skipEndSeconds, skipChapters, repeats } = rules;
  return skipStartSeconds + skipEndSeconds + skipChapters.length + repeats.length > 0;
}

/**
 * What to leave out of an episode of this length, in order and without overlaps. For each title, the
 * first of the `chapterLists` that has it counts, because inserted adverts move a file's chapters
 * away from the feed's.
 */
export function skipsOf(
  rules: SkipRules,
  seconds: number,
  chapterLists: readonly (readonly TitledChapter[])[] = [],
): Stretch[] {
  const chapters = rules.skipChapters.flatMap((words) => {
    const pattern = wholeWords(words);
    const matches = ({ title }: TitledChapter): boolean => pattern.test(plain(title ?? ''));
    return chapterLists.find((list) => list.some(matches))?.filter(matches) ?? [];
  });
  const named = [...chapters, ...rules.repeats];
  const ends = [
    { startSeconds: 0, endSeconds: rules.skipStartSeconds },
    { startSeconds: seconds - rules.skipEndSeconds, endSeconds: seconds },
  ];
  const minLeft = clamp(seconds * MIN_LEFT.share, MIN_LEFT.min, MIN_LEFT.max);
  // A trailer has neither the show's usual intro nor its outro, so those skips are given up first.
  for (const wanted of [[...ends, ...named], named]) {
    const skips = mergeStretches(
      wanted.map(({ startSeconds, endSeconds }) => ({
        startSeconds: clamp(startSeconds, 0, seconds),
        endSeconds: clamp(endSeconds ?? seconds, 0, seconds),
      })),
    );
    if (seconds - totalSeconds(skips) >= minLeft) return skips;
  }
  return [];
}

const plain = (text: string): string => foldText(text).replace(/\s+/g, ' ').trim();

/** A letter or digit of a script that puts spaces between words. */
const WORD_PART =
  /(?![\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}])[\p{L}\p{N}]/u;

/** "Ad" is in "Ad break", but not in "Adam". */
function wholeWords(words: string): RegExp {
  const letters = Array.from(plain(words));
  if (letters.length === 0) return /(?!)/;
  const before = WORD_PART.test(letters[0] ?? '') ? `(?<!${WORD_PART.source})` : '';
  const after = WORD_PART.test(letters.at(-1) ?? '') ? `(?!${WORD_PART.source})` : '';
  const escaped = letters.join('').replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return new RegExp(before + escaped + after, 'u');
}
