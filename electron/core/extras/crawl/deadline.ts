import { AppError } from '#shared/errors.ts';
import { cancelled } from '../../platform/failure.ts';

/** The time limit for one feed, over all its attempts. Time spent waiting for the host does not count. */
export class Deadline {
  spentMs = 0;
  readonly #limitMs: number;
  readonly #outer: AbortSignal;

  constructor(limitMs: number, outer: AbortSignal) {
    this.#limitMs = limitMs;
    this.#outer = outer;
  }

  get isOver(): boolean {
    return this.spentMs >= this.#limitMs;
  }

  /** Ends on time even where `work` ignores its signal, as a name lookup does. */
  async run<Value>(work: (signal: AbortSignal) => Promise<Value>): Promise<Value> {
    if (this.#outer.aborted) throw cancelled();
    const startedAt = Date.now();
    const controller = new AbortController();
    const stopped = new Promise<never>((_resolve, reject) => {
      controller.signal.addEventListener('abort', () => reject(controller.signal.reason as Error));
    });
    const cancel = (): void => controller.abort(cancelled());
    const timer = setTimeout(() => {
      this.spentMs = this.#limitMs;
      const limit = `${this.#limitMs / 1000} s`;
      controller.abort(new AppError('network', `It did not finish by the deadline of ${limit}.`));
    }, this.#limitMs - this.spentMs);
    this.#outer.addEventListener('abort', cancel);
    try {
      return await Promise.race([stopped, work(controller.signal)]);
    } finally {
      clearTimeout(timer);
      this.#outer.removeEventListener('abort', cancel);
      if (!this.isOver) this.spentMs += Date.now() - startedAt;
    }
  }
}
