interface Slot {
  startedAt: number;
  isRunning: boolean;
  waiting?: { work: () => Promise<void>; gapMs: number };
  timer?: NodeJS.Timeout;
}

/**
 * Runs work immediately, unless work with the same key started too recently. Then the work is
 * postponed, and only the latest postponed work runs.
 */
export class Cooldown {
  readonly #slots = new Map<string, Slot>();
  readonly #running = new Set<Promise<void>>();
  #isClosed = false;

  /** `work` must not reject. Returns the minimum time until it starts. */
  run(key: string, gapMs: number, work: () => Promise<void>): number {
    const slot = this.#slots.get(key) ?? { startedAt: -Infinity, isRunning: false };
    this.#slots.set(key, slot);
    slot.waiting = { work, gapMs: Math.min(gapMs, slot.waiting?.gapMs ?? gapMs) };
    return this.#advance(slot);
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    for (const { timer } of this.#slots.values()) clearTimeout(timer);
    await Promise.all(this.#running);
  }

  #advance(slot: Slot): number {
    clearTimeout(slot.timer);
    const { waiting } = slot;
    if (!waiting || this.#isClosed) return 0;
    const wait = Math.max(slot.startedAt + waiting.gapMs - performance.now(), 0);
    if (slot.isRunning) return wait;
    if (wait > 0) {
      slot.timer = setTimeout(() => this.#advance(slot), wait);
      return wait;
    }
    Object.assign(slot, { startedAt: performance.now(), isRunning: true, waiting: undefined });
    const running = waiting.work().finally(() => {
      this.#running.delete(running);
      slot.isRunning = false;
      this.#advance(slot);
    });
    this.#running.add(running);
    return 0;
  }
}
