import type { Part } from '#shared/naming/facts.ts';
import {
  subtractStretches,
  toFileSeconds,
  toSourceSeconds,
  totalSeconds,
  type Stretch,
} from '#shared/time-map.ts';
import type { Span } from '../spans.ts';

/** A resumed file starts so long before the place, to find the thread again. */
const REWIND_SECONDS = 5;
/** Less than this is not worth a part, nor a cut for a resume. */
const MIN_SECONDS = 1;

/** What one file holds of an episode. */
export interface Piece {
  part: Part | null;
  /** From the first moment that is kept to the last. */
  span: Span;
  /** Left out within the span. */
  gaps: Stretch[];
  /** The skips that touch this file, also at its ends. */
  skips: Stretch[];
  /** Where it starts, if that is because the rest has been heard. */
  resume: number | null;
  /** In the source's seconds. Null if the source's length is unknown. */
  seconds: number | null;
}

/**
 * A span that is skipped makes no part. Parts before `heardSeconds` are left out too, but the others
 * keep their numbers, so that they need not be copied again.
 */
export function piecesOf(
  spans: readonly Span[],
  seconds: number | null,
  { skips, heardSeconds }: { skips: readonly Stretch[]; heardSeconds: number },
): Piece[] {
  const all = spans.map((span) => {
    const whole = { startSeconds: span.start, endSeconds: span.end ?? seconds ?? Infinity };
    const kept = subtractStretches([whole], skips);
    return { span, whole, kept, skipped: subtractStretches([whole], kept) };
  });
  const worthwhile = all.filter(
    ({ kept, skipped }) => skipped.length === 0 || totalSeconds(kept) >= MIN_SECONDS,
  );
  const parts = worthwhile.length > 0 ? worthwhile : all.filter(({ kept }) => kept.length > 0);
  // A position beyond the end comes from another version of the episode.
  const heard = heardSeconds < (seconds ?? 0) ? heardSeconds : 0;
  const current = parts.findIndex(
    ({ kept }, at) => at === parts.length - 1 || heard < (kept.at(-1)?.endSeconds ?? Infinity),
  );
  return parts.flatMap(({ span, whole, kept: unskipped, skipped }, at): Piece[] => {
    if (at < current) return [];
    const resume = at === current ? resumeWithin(unskipped, heard) : null;
    const kept = subtractStretches(unskipped, [{ startSeconds: 0, endSeconds: resume ?? 0 }]);
    const start = kept[0]?.startSeconds ?? whole.startSeconds;
    const end = kept.at(-1)?.endSeconds ?? whole.endSeconds;
    return [
      {
        part: parts.length > 1 ? { number: at + 1, count: parts.length } : null,
        span: { ...span, start, end: end === whole.endSeconds ? span.end : end },
        gaps: subtractStretches([{ startSeconds: start, endSeconds: end }], kept),
        skips: skipped.filter(({ endSeconds }) => endSeconds > (resume ?? 0)),
        resume,
        seconds: seconds && totalSeconds(kept),
      },
    ];
  });
}

/** Goes back through what is kept, so that the rewind is not spent on a skipped advert. */
function resumeWithin(kept: Stretch[], heard: number): number | null {
  const map = { leadSeconds: 0, kept, speed: 1 };
  const from = Math.floor(toFileSeconds(map, heard) - REWIND_SECONDS);
  return from >= MIN_SECONDS ? toSourceSeconds(map, from) : null;
}
