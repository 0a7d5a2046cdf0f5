import { setTimeout as sleep } from 'node:timers/promises';
import { HttpError } from './errors.ts';

const FIRST_WAIT_MS = 500;
const MAX_WAIT_MS = 120_000;
const MAX_RETRY_AFTER_MS = 3_600_000;
/** A server that accepts and hangs up at once must not reset the back-off. */
const STEADY_MS = 30_000;

/** Ends early, and quietly, when the signal aborts. */
export function pause(ms: number, signal: AbortSignal): Promise<void> {
  return sleep(ms, undefined, { signal }).catch(() => undefined);
}

/** Doubles with each failure in a row, with jitter so that listeners do not return all at once. */
export function backOff(failures: number, error: unknown): number {
  const wait = Math.min(FIRST_WAIT_MS * 2 ** (failures - 1), MAX_WAIT_MS);
  const asked = error instanceof HttpError ? (error.retryAfterMs ?? 0) : 0;
  return Math.max(
    Math.round(wait * (0.75 + Math.random() / 4)),
    Math.min(asked, MAX_RETRY_AFTER_MS),
  );
}

/** Calls `connect`, which throws when its connection is lost, until `signal` aborts. */
export async function keepConnected(
  connect: (opened: () => void) => Promise<void>,
  signal: AbortSignal,
  onLost: (error: unknown, waitMs: number) => void,
): Promise<void> {
  let failures = 0;
  const isStopped = (): boolean => signal.aborted;
  while (!isStopped()) {
    let openedAt = Infinity;
    try {
      await connect(() => {
        openedAt = Math.min(openedAt, Date.now());
      });
    } catch (error) {
      if (isStopped()) return;
      failures = Date.now() - openedAt > STEADY_MS ? 1 : failures + 1;
      const wait = backOff(failures, error);
      onLost(error, wait);
      await pause(wait, signal);
    }
  }
}
