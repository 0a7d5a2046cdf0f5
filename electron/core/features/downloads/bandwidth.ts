import { setTimeout as sleep } from 'node:timers/promises';
import type { Config } from '../../platform/config/config.ts';
import type { Uses } from '../../platform/services.ts';

/** The bandwidth that all transfers share. */
export class RateLimiter {
  #freeAt = 0;

  /** Returns how long to wait after receiving `bytes`. Idle time is not saved up for a burst. */
  reserve(bytes: number, kilobytesPerSecond: number | null, now: number): number {
    if (kilobytesPerSecond === null) return 0;
    this.#freeAt = Math.max(this.#freeAt, now) + bytes / kilobytesPerSecond;
    return this.#freeAt - now;
  }
}

const limiters = new WeakMap<Config, RateLimiter>();
const REREAD_SETTING_MS = 250;

/** Limits a transfer to the cap in the settings, which may change while it runs. */
export function createThrottle(
  services: Uses<'config'>,
  signal: AbortSignal,
): (bytes: number) => Promise<void> {
  const limiter = limiters.get(services.config) ?? new RateLimiter();
  limiters.set(services.config, limiter);
  let cap: number | null = null;
  let readAt = -Infinity;
  return async (bytes) => {
    const now = performance.now();
    if (now - readAt > REREAD_SETTING_MS)
      [cap, readAt] = [services.config.values.bandwidth_kb_per_second, now];
    const wait = limiter.reserve(bytes, cap, now);
    if (wait >= 1) await sleep(wait, undefined, { signal });
  };
}
