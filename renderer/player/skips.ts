import type { Stretch } from '#shared/time-map.ts';

/** A seek may land slightly before the time that was asked for. */
const SEEK_ERROR_SECONDS = 0.1;
/** The core's length and the browser's may differ by this much. */
const LENGTH_ERROR_SECONDS = 1;

const holds = ({ startSeconds, endSeconds }: Stretch, seconds: number): boolean =>
  seconds >= startSeconds && seconds < endSeconds - SEEK_ERROR_SECONDS;

/**
 * Where playing goes on from `position`, or null if that is not skipped. The stretch that holds
 * `chosen`, the place that the user last went to on purpose, is played.
 */
export function skipTarget(
  { skips, position, duration }: { skips: Stretch[]; position: number; duration: number | null },
  chosen: number | null,
): number | 'end' | null {
  const stretch = skips.find((each) => holds(each, position));
  if (!stretch || (chosen !== null && holds(stretch, chosen))) return null;
  const isLast = stretch.endSeconds >= (duration ?? Infinity) - LENGTH_ERROR_SECONDS;
  return isLast ? 'end' : stretch.endSeconds;
}
