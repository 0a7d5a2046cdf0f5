import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import PQueue from 'p-queue';
import { unwrap, type Result } from '#shared/errors.ts';
import type { TaskInput, TaskName, TaskOutput } from '../../worker.ts';
import { cancelled } from '../failure.ts';
import { longOnUserDisk } from '../files/user-disk.ts';

const DEFAULT_SIZE = Math.max(2, Math.min(availableParallelism(), 4));
const IDLE_MS = 10_000;

interface PoolOptions {
  size?: number;
  /** A task whose `file` or `target` is on such a disk may hang, so it gets a thread beyond `size`. */
  isOnUserDisk?: (file: string) => boolean;
}

/** Runs the tasks of `worker.ts` off the main thread. Threads start on demand and end when idle. */
export class WorkerPool {
  readonly #file: string;
  readonly #isOnUserDisk: (file: string) => boolean;
  readonly #queue: PQueue;
  readonly #idle = new Map<Worker, NodeJS.Timeout>();

  constructor(file: string, { size = DEFAULT_SIZE, isOnUserDisk = () => false }: PoolOptions) {
    this.#queue = new PQueue({ concurrency: size });
    this.#file = file;
    this.#isOnUserDisk = isOnUserDisk;
  }

  /** Aborting ends the thread wherever it is, so pass no signal with a task that must finish. */
  run<Name extends TaskName>(
    task: Name,
    input: TaskInput<Name>,
    signal?: AbortSignal,
  ): Promise<TaskOutput<Name>> {
    return this.#send({ task, input }, signal) as Promise<TaskOutput<Name>>;
  }

  /** Starts the threads and has them load a task's code, while this one waits for something else. */
  warmUp(task: TaskName): void {
    for (let count = 0; count < this.#queue.concurrency; count += 1)
      this.#send({ task: 'load', input: task }).catch(() => undefined);
  }

  async close(): Promise<void> {
    await this.#queue.onIdle();
    await Promise.all(Array.from(this.#idle.keys(), (worker) => this.#end(worker)));
  }

  #send(
    request: { task: TaskName | 'load'; input: unknown },
    signal?: AbortSignal,
  ): Promise<unknown> {
    const work = async (): Promise<unknown> => {
      const worker = this.#take();
      const result = await sendRequest(worker, request, signal).catch(async (error: unknown) => {
        await worker.terminate();
        throw error;
      });
      this.#markIdle(worker);
      return unwrap(result as Result<unknown>);
    };
    const { file, target } = Object(request.input) as Record<string, unknown>;
    const mayHang = [file, target].some(
      (each) => typeof each === 'string' && this.#isOnUserDisk(each),
    );
    return mayHang ? longOnUserDisk(work, signal) : this.#queue.add(work, { signal });
  }

  #take(): Worker {
    const [worker] = this.#idle.keys();
    if (!worker) return new Worker(this.#file);
    clearTimeout(this.#idle.get(worker));
    this.#idle.delete(worker);
    worker.ref();
    return worker;
  }

  #markIdle(worker: Worker): void {
    worker.unref();
    this.#idle.set(worker, setTimeout(() => void this.#end(worker), IDLE_MS).unref());
  }

  async #end(worker: Worker): Promise<void> {
    clearTimeout(this.#idle.get(worker));
    this.#idle.delete(worker);
    await worker.terminate();
  }
}

async function sendRequest(
  worker: Worker,
  request: unknown,
  signal?: AbortSignal,
): Promise<unknown> {
  if (signal?.aborted) throw cancelled();
  const reply = once(worker, 'message', { signal });
  worker.postMessage(request);
  return (await reply)[0];
}
