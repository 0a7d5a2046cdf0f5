import { randomUUID } from 'node:crypto';
import type { Handlers } from '#shared/contract/index.ts';
import type { Job, jobChannels } from '#shared/contract/jobs.ts';
import type { EventBus } from '../events.ts';
import { cancelled } from '../failure.ts';

const PROGRESS_INTERVAL_MS = 100;

export interface JobContext {
  signal: AbortSignal;
  progress: (fraction: number | null, detail?: string) => void;
}

/** Long work that people can watch and cancel. */
export class Jobs {
  readonly #events: EventBus;
  readonly #running = new Map<string, { job: Job; controller: AbortController }>();
  #timer: NodeJS.Timeout | undefined;
  #closed = false;

  constructor(events: EventBus) {
    this.#events = events;
  }

  async run<Value>(
    about: Pick<Job, 'kind' | 'title'> & { subject?: string },
    work: (context: JobContext) => Promise<Value>,
  ): Promise<Value> {
    if (this.#closed) throw cancelled();
    const job: Job = { id: randomUUID(), subject: null, ...about, fraction: null, detail: null };
    const controller = new AbortController();
    this.#running.set(job.id, { job, controller });
    this.#announce();
    try {
      return await work({
        signal: controller.signal,
        progress: (fraction, detail) => {
          Object.assign(job, { fraction, detail: detail ?? null });
          this.#timer ??= setTimeout(() => this.#announce(), PROGRESS_INTERVAL_MS);
        },
      });
    } finally {
      this.#running.delete(job.id);
      this.#announce();
    }
  }

  list(): Job[] {
    return Array.from(this.#running.values(), ({ job }) => ({ ...job }));
  }

  cancel(id: string): void {
    this.#running.get(id)?.controller.abort(cancelled());
  }

  /** Cancels every job and refuses new ones. */
  close(): void {
    this.#closed = true;
    for (const id of this.#running.keys()) this.cancel(id);
  }

  #announce(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#events.emit('jobs.changed', this.list());
  }
}

export function jobHandlers(jobs: Jobs): Handlers<typeof jobChannels> {
  return {
    'jobs.list': () => jobs.list(),
    'jobs.cancel': ({ jobId }) => jobs.cancel(jobId),
  };
}
