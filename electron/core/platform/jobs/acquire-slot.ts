import type PQueue from 'p-queue';
import { cancelled } from '../failure.ts';

/** Waits for a place in the queue, and resolves with the function that gives it back. */
export function acquireSlot(queue: PQueue, signal: AbortSignal | undefined): Promise<() => void> {
  return new Promise((resolve, reject) => {
    const hold = (): Promise<void> => new Promise((release) => resolve(release));
    queue.add(hold, { signal }).catch(() => reject(cancelled()));
  });
}
