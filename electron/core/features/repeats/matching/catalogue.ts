import { randomUUID } from 'node:crypto';
import { subtractStretches, type Stretch } from '#shared/time-map.ts';
import type { NewRepeat, Occurrence, StoredRepeat } from '../../../store/repeat-analysis.ts';
import { frameAt, FRAMES_PER_SECOND, secondsOf, sliceOf, type Fingerprint } from './fingerprint.ts';
import { lengthOf, type Match } from './match.ts';

/** Eight seconds, less what is left at both edges. */
export const MIN_REPEAT_SECONDS = 7.25;
/** Times this close are the same place. */
const NEAR_SECONDS = 0.25;
/** A cut does not move for less than this, since its file would be copied to every device again. */
const MIN_MOVE_SECONDS = 0.7;

/** The parts of the matches that are not `taken`. */
export function without(matches: readonly Match[], taken: readonly Stretch[]): Match[] {
  return matches.flatMap((match) =>
    subtractStretches([match], taken).map((part) => ({ ...part, shift: match.shift })),
  );
}

/**
 * A show's repeats and where they occur. Occurrences never overlap, and what they cover only grows.
 */
export class Catalogue {
  readonly repeats: Map<string, Fingerprint>;
  readonly occurrences: Occurrence[];
  /** The repeats that are new or were shortened, oldest first. */
  readonly #changed = new Map<string, { splitFrom: string | null }>();

  constructor(repeats: readonly StoredRepeat[], occurrences: Occurrence[]) {
    this.repeats = new Map(repeats.map(({ id, fingerprint }) => [id, fingerprint]));
    this.occurrences = occurrences;
  }

  get changed(): NewRepeat[] {
    return Array.from(this.#changed, ([id, { splitFrom }]) => ({
      id,
      splitFrom,
      fingerprint: this.repeats.get(id) as Fingerprint,
    }));
  }

  in(episodeId: string): Occurrence[] {
    return this.occurrences.filter((each) => each.episodeId === episodeId);
  }

  add(fingerprint: Fingerprint, splitFrom: string | null = null): string {
    const id = randomUUID();
    this.repeats.set(id, fingerprint);
    this.#changed.set(id, { splitFrom });
    return id;
  }

  /** Records an episode's matches with repeats. The longest wins, as a loop also matches itself shifted. */
  place(episodeId: string, matches: readonly (Match & { repeatId: string })[]): void {
    const long = matches.filter((match) => lengthOf(match) >= MIN_REPEAT_SECONDS);
    for (const { repeatId, ...match } of long.sort((a, b) => lengthOf(b) - lengthOf(a))) {
      for (const part of subtractStretches([match], this.in(episodeId))) {
        if (lengthOf(part) >= MIN_REPEAT_SECONDS)
          this.occurrences.push({ ...part, episodeId, repeatId, originSeconds: -match.shift });
      }
    }
  }

  /** Where a match runs on past an occurrence, by too little to be a repeat, the occurrence grows. */
  extend(episodeId: string, match: Stretch): void {
    const known = this.in(episodeId);
    for (const rest of subtractStretches([match], known)) {
      if (lengthOf(rest) < MIN_MOVE_SECONDS || lengthOf(rest) >= MIN_REPEAT_SECONDS) continue;
      const inside = known.filter(
        ({ startSeconds, endSeconds }) =>
          startSeconds > match.startSeconds - MIN_MOVE_SECONDS &&
          endSeconds < match.endSeconds + MIN_MOVE_SECONDS,
      );
      const before = inside.find((each) => each.endSeconds === rest.startSeconds);
      const after = inside.find((each) => each.startSeconds === rest.endSeconds);
      if (before) before.endSeconds = rest.endSeconds;
      else if (after) after.startSeconds = rest.startSeconds;
    }
  }

  /** Two repeats that were first found side by side become two once either occurs alone. */
  splitWhereApart(): void {
    // The loop also reaches the repeats that it adds.
    for (const id of this.repeats.keys()) {
      for (let at = this.#splitPoint(id); at !== undefined; at = this.#splitPoint(id))
        this.#split(id, at);
    }
  }

  #splitPoint(id: string): number | undefined {
    const seconds = secondsOf(this.repeats.get(id) as Fingerprint);
    const all = this.occurrences.filter(({ repeatId }) => repeatId === id);
    const isInterrupted = (one: Occurrence): boolean =>
      all.some(
        (other) =>
          other !== one &&
          other.episodeId === one.episodeId &&
          Math.abs(other.originSeconds - one.originSeconds) < NEAR_SECONDS,
      );
    const edgesOf = (one: Occurrence): number[] =>
      [one.startSeconds, one.endSeconds]
        .map((edge) => edge - one.originSeconds)
        .filter((at) => Math.min(at, seconds - at) >= MIN_REPEAT_SECONDS);
    const alone = all.find((one) => edgesOf(one).length > 0 && !isInterrupted(one));
    const [edge] = alone ? edgesOf(alone) : [];
    if (edge === undefined) return undefined;
    // Each match stops short of the join, from its own side.
    const near = all.flatMap(edgesOf).filter((at) => Math.abs(at - edge) < MIN_MOVE_SECONDS);
    return frameAt((Math.min(...near) + Math.max(...near)) / 2) / FRAMES_PER_SECOND;
  }

  #split(id: string, at: number): void {
    const whole = this.repeats.get(id) as Fingerprint;
    this.repeats.set(id, sliceOf(whole, 0, at));
    if (!this.#changed.has(id)) this.#changed.set(id, { splitFrom: null });
    const repeatId = this.add(sliceOf(whole, at, secondsOf(whole)), id);
    for (const one of this.occurrences.filter((each) => each.repeatId === id)) {
      const point = one.originSeconds + at;
      const second = { repeatId, originSeconds: point };
      if (one.endSeconds - point < MIN_REPEAT_SECONDS / 2) continue;
      if (point - one.startSeconds < MIN_REPEAT_SECONDS / 2) Object.assign(one, second);
      else {
        this.occurrences.push({ ...one, ...second, startSeconds: point });
        one.endSeconds = point;
      }
    }
  }
}
