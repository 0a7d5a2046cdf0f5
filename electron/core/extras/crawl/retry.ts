import { setTimeout as sleep } from 'node:timers/promises';
import { isRetryable } from '../../features/downloads/retry.ts';
import { HttpError } from '../../platform/net/errors.ts';

const BACK_OFF_MS = [500, 1000, 2000];
/** A timer may fire a moment before the client's own pause for that host is over. */
const MARGIN_MS = 25;

/** How long to wait after a failure, given the `retries` made so far. */
export function waitAfter(error: unknown, retries: number): number {
  const asked = error instanceof HttpError ? (error.retryAfterMs ?? 0) : 0;
  return Math.max(BACK_OFF_MS[retries] ?? 0, asked + MARGIN_MS);
}

/** Retries a temporary failure three times, unless the server asks to wait longer than `maxWaitMs`. */
export async function withRetries<Value>(
  work: () => Promise<Value>,
  { signal, maxWaitMs }: { signal: AbortSignal; maxWaitMs: number },
): Promise<Value> {
  for (let retries = 0; ; retries += 1) {
    try {
      return await work();
    } catch (error) {
      const wait = waitAfter(error, retries);
      if (retries === BACK_OFF_MS.length || !isRetryable(error) || wait > maxWaitMs) throw error;
      await sleep(wait, undefined, { signal });
    }
  }
}
