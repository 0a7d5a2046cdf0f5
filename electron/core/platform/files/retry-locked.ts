import { setTimeout } from 'node:timers/promises';
import { systemCode } from '../failure.ts';

const LOCK_CODES = new Set(['EPERM', 'EACCES', 'EBUSY']);
/** About 20 seconds in all. */
const DELAYS_MS = [10, 20, 50, 100, 200, 400, 800, ...Array<number>(18).fill(1000)];
/** About 1.5 seconds in all, because the thread does nothing else meanwhile. */
const BLOCKING_DELAYS_MS = DELAYS_MS.slice(0, 7);

function isLocked(error: unknown): boolean {
  return process.platform === 'win32' && LOCK_CODES.has(systemCode(error) ?? '');
}

/** On Windows, a virus scanner or the search indexer holds a new file open for a moment. */
export async function retryWhileLocked<Value>(operation: () => Promise<Value>): Promise<Value> {
  for (const delay of DELAYS_MS) {
    try {
      return await operation();
    } catch (error) {
      if (!isLocked(error)) throw error;
      await setTimeout(delay);
    }
  }
  return operation();
}

export function retryWhileLockedSync<Value>(operation: () => Value): Value {
  for (const delay of BLOCKING_DELAYS_MS) {
    try {
      return operation();
    } catch (error) {
      if (!isLocked(error)) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, delay);
    }
  }
  return operation();
}
