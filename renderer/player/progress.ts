import { formatDuration } from '#shared/format.ts';
import { clamp } from '#shared/numbers.ts';
import { clock } from '../text/time.ts';

/** Null for an episode that has not been started. */
export function progressOf(
  position: number | null,
  duration: number | null,
): { text: string; percent: number | null } | null {
  if (position === null || position < 1) return null;
  // A feed may give no length, or one that is too short.
  if (!duration || position > duration) return { text: `At ${clock(position)}`, percent: null };
  return {
    text: `${formatDuration(duration - position)} left`,
    percent: clamp(Math.round((position / duration) * 100), 1, 99),
  };
}
