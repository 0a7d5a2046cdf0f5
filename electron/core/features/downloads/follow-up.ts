/** Work on downloads that have ended. A failure is its own to report. */
export type AfterDownloads = (
  episodeIds: ReadonlySet<string>,
  signal: AbortSignal,
) => Promise<void>;

/** Runs that work once for each episode, beside the downloads that are still going. */
export class FollowUp {
  readonly #work: AfterDownloads | undefined;
  readonly #stop = new AbortController();
  readonly #signal: AbortSignal;
  readonly #seen = new Set<string>();
  #waiting = new Set<string>();
  #running = Promise.resolve();

  constructor(work: AfterDownloads | undefined, signal: AbortSignal) {
    this.#work = work;
    this.#signal = AbortSignal.any([signal, this.#stop.signal]);
  }

  add(episodeIds: readonly string[]): void {
    const fresh = episodeIds.filter((id) => !this.#seen.has(id));
    if (fresh.length === 0) return;
    for (const id of fresh) {
      this.#seen.add(id);
      this.#waiting.add(id);
    }
    this.#running = this.#running.then(async () => {
      const batch = this.#waiting;
      this.#waiting = new Set();
      if (batch.size > 0 && !this.#signal.aborted) await this.#work?.(batch, this.#signal);
    });
  }

  finish(): Promise<void> {
    return this.#running;
  }

  cancel(): Promise<void> {
    this.#stop.abort();
    return this.#running;
  }
}
