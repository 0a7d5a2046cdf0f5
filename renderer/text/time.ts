/** Such as `1:02.500` or `1:01:02.500`. */
export function formatTime(seconds: number, digits = 3): string {
  const rounded = Number(seconds.toFixed(digits));
  const minutes = Math.floor(rounded / 60);
  const rest = (rounded % 60).toFixed(digits).padStart(digits > 0 ? digits + 3 : 2, '0');
  if (minutes < 60) return `${minutes}:${rest}`;
  return `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, '0')}:${rest}`;
}

/** Seconds, or minutes and hours before them, with a point or a comma. Null for any other text. */
export function parseTime(text: string): number | null {
  const time = text.trim().replace(',', '.');
  if (!/^(\d+:){0,2}(\d+\.?\d*|\.\d+)$/.test(time)) return null;
  return time.split(':').reduce((sum, part) => sum * 60 + Number(part), 0);
}

/** Lengths under a minute show decimals. */
export function formatLength(seconds: number): string {
  return seconds < 59.95 ? `${seconds.toFixed(seconds < 1 ? 2 : 1)} s` : formatTime(seconds, 0);
}

/** A playback position, in whole seconds. */
export const clock = (seconds: number): string => formatTime(Math.floor(Math.max(seconds, 0)), 0);
