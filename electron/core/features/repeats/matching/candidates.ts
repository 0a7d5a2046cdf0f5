import { mergeStretches, totalSeconds, type Stretch } from '#shared/time-map.ts';
import { MIN_REPEAT_SECONDS } from './catalogue.ts';
import { lengthOf, reversed, type Match } from './match.ts';

/** A long advert. Two episodes that share more than this in one piece may be quoting each other. */
const MAX_UNCONFIRMED_SECONDS = 65;
/** An episode that shares more than this in all may be a compilation. */
const MAX_UNCONFIRMED_TOTAL_SECONDS = 300;
const MAX_REPEAT_SECONDS = 300;
/** Matches that are this close in both episodes are one passage with an interruption. */
const MAX_GAP_SECONDS = 5;

/** What an episode shares with an earlier one that it is no rerun of, apart from known repeats. */
export interface Shared {
  /** The same for an episode and its reruns, which together count once. */
  original: string;
  matches: Match[];
}

const isNear = (a: Stretch, b: Stretch): boolean =>
  Math.max(a.startSeconds, b.startSeconds) - Math.min(a.endSeconds, b.endSeconds) < MAX_GAP_SECONDS;

/** The length of the whole passage that a match is part of. */
function passageSeconds(match: Match, all: readonly Match[]): number {
  const passage = new Set([match]);
  for (const member of passage) {
    for (const other of all)
      if (isNear(member, other) && isNear(reversed(member), reversed(other))) passage.add(other);
  }
  return totalSeconds(mergeStretches([...passage]));
}

/** The longest stretch that is safe to call a new repeat. A long one needs a third episode. */
export function bestCandidate(shared: readonly Shared[]): Stretch | undefined {
  const total = totalSeconds(mergeStretches(shared.flatMap(({ matches }) => matches)));
  const long = shared.flatMap(({ original, matches }) =>
    matches
      .filter((match) => lengthOf(match) >= MIN_REPEAT_SECONDS)
      .map((match) => ({ ...match, original, passage: passageSeconds(match, matches) })),
  );
  const short = long.filter(
    ({ passage }) => passage <= MAX_UNCONFIRMED_SECONDS && total <= MAX_UNCONFIRMED_TOTAL_SECONDS,
  );
  const confirmed = long.flatMap((one) =>
    long
      .filter(({ original }) => original < one.original)
      .filter(({ passage }) => Math.min(passage, one.passage) <= MAX_REPEAT_SECONDS)
      .map((other) => ({
        startSeconds: Math.max(one.startSeconds, other.startSeconds),
        endSeconds: Math.min(one.endSeconds, other.endSeconds),
      }))
      .filter((both) => lengthOf(both) >= MIN_REPEAT_SECONDS),
  );
  const [best] = [...short, ...confirmed].sort((a, b) => lengthOf(b) - lengthOf(a));
  return best && { startSeconds: best.startSeconds, endSeconds: best.endSeconds };
}
