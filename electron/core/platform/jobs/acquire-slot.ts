import type PQueue from 'p-queue';
import { cancelled } from '../failure.ts';

/** Waits for a free slot in the queue. Resolves with a function that releases the slot. */
export function acquireSlot(queue: PQueue, signal: AbortSignal | undefined): Promise<() => void> {
  return new Promise((resolve, reject) => {
    const hold = (): Promise<void> => new Promise((release) => resolve(release));
    queue.add(hold, { signal }).catch(() => reject(cancelled()));
  });
}
