import type { EpisodeFacts } from '#shared/naming/facts.ts';
import { padded, plainKey } from '#shared/naming/render.ts';
import { isSorted, widthOf, type KeyRequest } from '#shared/naming/sort-keys.ts';
import type { OrderBasis } from '#shared/naming/template.ts';

const USUAL_WIDTH = 3;
/** A show that is this close to another digit starts with it. */
const HEADROOM = 100;

export interface KeyedEpisode {
  facts: EpisodeFacts;
  /** The key in its name on the device, if it keeps that name. */
  fixed?: string;
}

/** The feed's numbers of all the show's episodes, in the show's order. */
export type ShowNumbers = () => readonly (number | null)[];

const placeOf = ({ place, index }: EpisodeFacts): number => place ?? index;
const digitsOf = (value: number): number => Math.max(USUAL_WIDTH, String(Math.floor(value)).length);
const highest = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b), 0);

/** The key that each of a show's episodes would like. They are given in the show's order. */
export function wishesOf(
  basis: OrderBasis,
  episodes: readonly KeyedEpisode[],
  showNumbers: ShowNumbers,
): KeyRequest[] {
  const heldWidth = highest(episodes.map(({ fixed }) => widthOf(fixed ?? '')));
  const own = basis === 'track' ? byFeedNumbers(episodes, heldWidth, showNumbers) : null;
  if (own) return own;
  const width =
    heldWidth || digitsOf(highest(episodes.map(({ facts }) => placeOf(facts))) + HEADROOM);
  return episodes.map(({ facts, fixed }) => {
    const day = basis === 'date' ? (facts.publishedAt ?? facts.sortAt)?.slice(0, 10) : undefined;
    return { fixed, wish: day ?? padded(placeOf(facts), width) };
  });
}

/** Null where the numbers start again or are mostly missing. An episode without one follows the last that has one. */
function byFeedNumbers(
  episodes: readonly KeyedEpisode[],
  heldWidth: number,
  showNumbers: ShowNumbers,
): KeyRequest[] | null {
  const needsNeighbours = episodes.some(
    ({ facts, fixed }) => facts.number === null && fixed === undefined,
  );
  const ofShow = needsNeighbours ? showNumbers() : [];
  if (ofShow.filter((number) => number === null).length * 2 > ofShow.length) return null;
  let last = 0;
  const latest = ofShow.map((number) => (last = number ?? last));
  const numbered = episodes.filter(({ facts }) => facts.number !== null);
  const numbers = numbered.map(({ facts }) => facts.number ?? 0);
  if (numbers.some((number, at) => number < (numbers[at - 1] ?? 0))) return null;
  const plain = new Set(numbered.map(({ facts }) => plainKey('track', facts)));
  const width = heldWidth || (isSorted([...plain]) ? USUAL_WIDTH : digitsOf(highest(numbers)));
  return episodes.map(({ facts, fixed }) => ({
    fixed,
    wish: padded(facts.number ?? latest[placeOf(facts) - 1] ?? 0, width),
    isBorrowed: facts.number === null,
  }));
}
