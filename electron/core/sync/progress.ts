import { isChange } from '#shared/devices/sync-summary.ts';
import type { EventBus } from '../platform/events.ts';
import type { JobContext } from '../platform/jobs/jobs.ts';
import { isCopy, type Step } from './model.ts';

const EVENT_INTERVAL_MS = 100;
/** What a rename or a removal counts for beside copied bytes. */
const STEP_WEIGHT = 100_000;

export function bytesToCopy(step: Step): number {
  return isCopy(step) ? (step.action.sizeBytes ?? 0) : 0;
}

/** Tells the job's bar and the diff's rows how far a sync has come. */
export class SyncProgress {
  readonly #target: { events: EventBus; job: JobContext; deviceId: string };
  readonly #count: number;
  readonly #total: number;
  #finished = 0;
  #finishedWeight = 0;
  #current: { step: Step; bytes: number } | null = null;
  #untold: string[] = [];
  #toldAt = 0;

  constructor(
    steps: readonly Step[],
    target: { events: EventBus; job: JobContext; deviceId: string },
  ) {
    const changes = steps.filter(({ action }) => isChange(action));
    this.#target = target;
    this.#count = changes.length;
    this.#total = changes.reduce((sum, step) => sum + STEP_WEIGHT + bytesToCopy(step), 0);
  }

  start(step: Step): void {
    this.#current = { step, bytes: 0 };
    this.#tell();
  }

  copied(fraction: number): void {
    if (this.#current) this.#current.bytes = fraction * bytesToCopy(this.#current.step);
    this.#tell();
  }

  finish(step: Step): void {
    this.#current = null;
    this.#finished += 1;
    this.#finishedWeight += STEP_WEIGHT + bytesToCopy(step);
    this.#untold.push(step.action.key);
    this.#tell();
  }

  #tell(): void {
    const { events, job, deviceId } = this.#target;
    const current = this.#current;
    job.progress(
      (this.#finishedWeight + (current?.bytes ?? 0)) / this.#total,
      `${this.#finished} of ${this.#count}`,
    );
    if (Date.now() - this.#toldAt < EVENT_INTERVAL_MS && this.#finished < this.#count) return;
    this.#toldAt = Date.now();
    events.emit('sync.progress', {
      deviceId,
      done: this.#untold.splice(0),
      current: current && {
        key: current.step.action.key,
        fraction: current.bytes / (bytesToCopy(current.step) || 1),
      },
    });
  }
}
