import { setTimeout as sleep } from 'node:timers/promises';
import PQueue from 'p-queue';

const MAX_TRACKED_HOSTS = 1000;

export interface Pace {
  /** The minimum time between two requests to one host. */
  delayMs: number;
  /** The longest wait that a server may ask for before its feed counts as failed. */
  maxWaitMs: number;
  /** What each 429 adds to the delay, for the rest of the run. */
  slowDownMs: number;
}

export const DEFAULT_PACE: Pace = { delayMs: 0, maxWaitMs: 30_000, slowDownMs: 0 };

/** Spaces out the requests to each host, and keeps their order. */
export class Pacer {
  readonly #pace: Pace;
  readonly #openAt = new Map<string, number>();
  /** Only the first request in a queue has a timer, because timers set for the same moment fire in any order. */
  readonly #queues = new Map<string, PQueue>();

  constructor(pace: Pace) {
    this.#pace = { ...pace };
  }

  async waitForHost(host: string, signal: AbortSignal): Promise<void> {
    let queue = this.#queues.get(host);
    if (!queue) {
      queue = new PQueue({ concurrency: 1 });
      queue.addEventListener('idle', () => this.#queues.delete(host), { once: true });
      this.#queues.set(host, queue);
    }
    await queue.add(() => this.#waitUntilOpen(host, signal), { signal });
  }

  /** After a 429. */
  slowDown(host: string): void {
    this.#pace.delayMs += this.#pace.slowDownMs;
    this.#close(host, this.#pace.delayMs);
  }

  /** Pauses all requests to the host. Returns false, without pausing, if the wait is too long. */
  pauseHost(host: string, waitMs: number): boolean {
    if (waitMs > this.#pace.maxWaitMs) return false;
    this.#close(host, waitMs);
    return true;
  }

  async #waitUntilOpen(host: string, signal: AbortSignal): Promise<void> {
    for (;;) {
      const wait = (this.#openAt.get(host) ?? 0) - Date.now();
      if (wait <= 0) break;
      await sleep(wait, undefined, { signal });
    }
    this.#close(host, this.#pace.delayMs);
  }

  #close(host: string, waitMs: number): void {
    if (waitMs === 0) return;
    const now = Date.now();
    if (this.#openAt.size > MAX_TRACKED_HOSTS)
      for (const [each, at] of this.#openAt) if (at <= now) this.#openAt.delete(each);
    this.#openAt.set(host, Math.max(this.#openAt.get(host) ?? 0, now + waitMs));
  }
}
