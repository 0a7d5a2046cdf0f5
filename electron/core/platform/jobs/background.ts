import { toFailure } from '../failure.ts';
import type { Log } from '../log.ts';

interface RepeatOptions {
  name: string;
  restMs: number;
  firstRestMs?: number;
  log: Log;
}

/** Runs `work` repeatedly, with a pause in between. Returns a function that stops it. */
export function repeat(
  { name, restMs, firstRestMs = restMs, log }: RepeatOptions,
  work: (signal: AbortSignal) => Promise<void>,
): () => Promise<void> {
  const controller = new AbortController();
  let running = Promise.resolve();
  function tick(): void {
    running = work(controller.signal)
      .catch((error: unknown) => {
        if (toFailure(error).code !== 'cancelled') log(`${name} failed`, error);
      })
      .finally(() => {
        if (!controller.signal.aborted) timer = setTimeout(tick, restMs);
      });
  }
  let timer = setTimeout(tick, firstRestMs);
  return () => {
    controller.abort();
    clearTimeout(timer);
    return running;
  };
}
