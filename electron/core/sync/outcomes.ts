import type { SyncAction, SyncReport } from '#shared/contract/sync.ts';
import { isChange } from '#shared/devices/sync-summary.ts';
import { systemCode, toFailure } from '../platform/failure.ts';
import type { DeviceStorage } from '../storage/device-storage.ts';
import type { Step } from './model.ts';
import type { SyncProgress } from './progress.ts';
import { explainReadOnly } from './repair-advice.ts';

/** Keeps track of how each step went. One bad file fails alone; a device that has gone or is read-only ends the sync. */
export class Outcomes {
  readonly #storage: DeviceStorage;
  readonly #progress: SyncProgress;
  readonly #ended = new Map<Step, SyncAction>();
  readonly #errors: SyncReport['errors'] = [];
  readonly #warnings: string[] = [];
  #hasStopped = false;

  constructor(storage: DeviceStorage, progress: SyncProgress) {
    this.#progress = progress;
    this.#storage = storage;
  }

  get hasStopped(): boolean {
    return this.#hasStopped;
  }

  isOpen(step: Step): boolean {
    return !this.#ended.has(step);
  }

  end(step: Step, instead?: Pick<SyncAction, 'kind' | 'reason'>): void {
    this.#ended.set(step, { ...step.action, ...instead });
    this.#progress.finish(step);
  }

  warn(warning: string): void {
    this.#warnings.push(warning);
  }

  /** Returns whether the work was done. */
  async attempt(step: Step | null, work: () => Promise<unknown>): Promise<boolean> {
    if (this.#hasStopped || (step && !this.isOpen(step))) return false;
    try {
      await work();
      return true;
    } catch (error) {
      const failure = await this.#storage
        .checkPresent()
        .then(() => toFailure(explainReadOnly(error)), toFailure);
      if (failure.code === 'cancelled') return false;
      this.#hasStopped = failure.code === 'device-gone' || systemCode(error) === 'EROFS';
      this.#errors.push({ path: step?.action.path ?? null, ...failure });
      if (step) this.end(step, { kind: 'skip', reason: failure.message });
      return false;
    }
  }

  report(steps: readonly Step[], aborted: boolean): SyncReport {
    const unreached = steps.filter((step) => isChange(step.action) && this.isOpen(step));
    const cancelled = aborted && unreached.length > 0;
    for (const step of unreached)
      this.#ended.set(step, {
        ...step.action,
        kind: 'skip',
        reason: cancelled ? 'cancelled' : 'not reached',
      });
    const actions = steps.map((step) => this.#ended.get(step) ?? step.action);
    return { actions, warnings: this.#warnings, errors: this.#errors, cancelled };
  }
}
