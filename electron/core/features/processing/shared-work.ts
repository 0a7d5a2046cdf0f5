import { cancelled } from '../../platform/failure.ts';
import { unlessAborted } from '../../platform/jobs/unless-aborted.ts';

interface Running<Value> {
  result: Promise<Value>;
  controller: AbortController;
  users: number;
}

/** Concurrent callers with the same key share one run, which is cancelled when the last caller leaves. */
export class SharedWork<Value> {
  readonly #running = new Map<string, Running<Value>>();
  readonly #dispose: ((value: Value) => Promise<void>) | undefined;

  constructor(dispose?: (value: Value) => Promise<void>) {
    this.#dispose = dispose;
  }

  async use<Result>(
    key: string,
    start: (signal: AbortSignal) => Promise<Value>,
    consume: (value: Value) => Result | Promise<Result>,
    signal?: AbortSignal,
  ): Promise<Result> {
    if (signal?.aborted) throw cancelled();
    let running = this.#running.get(key);
    if (!running) {
      const controller = new AbortController();
      running = { controller, users: 0, result: start(controller.signal) };
      this.#running.set(key, running);
    }
    running.users += 1;
    try {
      return await consume(await unlessAborted(running.result, signal));
    } finally {
      running.users -= 1;
      if (running.users === 0) {
        this.#running.delete(key);
        running.controller.abort();
        await running.result.then(this.#dispose, () => undefined);
      }
    }
  }
}
