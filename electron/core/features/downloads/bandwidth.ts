import { setTimeout as sleep } from 'node:timers/promises';
import type { Services } from '../../platform/services.ts';

/** One line that all transfers share. */
export class Line {
  #freeAt = 0;

  /** How long to wait after taking so many bytes. Idle time is not saved up for a burst. */
  book(bytes: number, kilobytesPerSecond: number | null, now: number): number {
    if (kilobytesPerSecond === null) return 0;
    this.#freeAt = Math.max(this.#freeAt, now) + bytes / kilobytesPerSecond;
    return this.#freeAt - now;
  }
}

const lines = new WeakMap<Services, Line>();
const SETTING_LASTS_MS = 250;

/** Holds a transfer to the cap in the settings, which may change while it runs. */
export function pacer(services: Services, signal: AbortSignal): (bytes: number) => Promise<void> {
  const line = lines.get(services) ?? new Line();
  lines.set(services, line);
  let cap: number | null = null;
  let readAt = -Infinity;
  return async (bytes) => {
    const now = performance.now();
    if (now - readAt > SETTING_LASTS_MS)
      [cap, readAt] = [services.config.values.bandwidth_kb_per_second, now];
    const wait = line.book(bytes, cap, now);
    if (wait >= 1) await sleep(wait, undefined, { signal });
  };
}
