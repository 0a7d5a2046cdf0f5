/** An action needs a length. This one is past the end of any episode, so "played" stays played. */
export const UNKNOWN_SECONDS = 86_400;
/** How far a player may run past the length that it reports. */
export const OVERRUN_SECONDS = 5;

export const isAtEnd = (position: number, total: number | null): boolean =>
  total !== null && total > 0 && total - position <= Math.min(30, total * 0.05);
