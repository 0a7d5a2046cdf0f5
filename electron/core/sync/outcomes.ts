import type { SyncAction, SyncReport } from '#shared/contract/sync.ts';
import { isChange } from '#shared/sync-summary.ts';
import type { DeviceDisk } from '../devices/disk.ts';
import { toFailure } from '../failure.ts';
import type { Step } from './model.ts';
import type { SyncProgress } from './progress.ts';

/** Keeps track of how each step went. One bad file fails alone; a device that has gone ends the sync. */
export class Outcomes {
  readonly #disk: DeviceDisk;
  readonly #progress: SyncProgress;
  readonly #ended = new Map<Step, SyncAction>();
  readonly #errors: SyncReport['errors'] = [];
  #gone = false;

  constructor(disk: DeviceDisk, progress: SyncProgress) {
    this.#progress = progress;
    this.#disk = disk;
  }

  get isGone(): boolean {
    return this.#gone;
  }

  isOpen(step: Step): boolean {
    return !this.#ended.has(step);
  }

  end(step: Step, instead?: Pick<SyncAction, 'kind' | 'reason'>): void {
    this.#ended.set(step, { ...step.action, ...instead });
    this.#progress.finish(step);
  }

  /** Returns whether the work was done. */
  async attempt(step: Step | null, work: () => Promise<void>): Promise<boolean> {
    if (this.#gone || (step && !this.isOpen(step))) return false;
    try {
      await work();
      return true;
    } catch (error) {
      const failure = await this.#disk.checkPresent().then(() => toFailure(error), toFailure);
      if (failure.code === 'cancelled') return false;
      this.#gone = failure.code === 'device-gone';
      this.#errors.push({ path: step?.action.path ?? null, ...failure });
      if (step) this.end(step, { kind: 'skip', reason: failure.message });
      return false;
    }
  }

  report(steps: readonly Step[], aborted: boolean): Omit<SyncReport, 'warnings'> {
    const unreached = steps.filter((step) => isChange(step.action) && this.isOpen(step));
    const cancelled = aborted && unreached.length > 0;
    for (const step of unreached)
      this.#ended.set(step, {
        ...step.action,
        kind: 'skip',
        reason: cancelled ? 'cancelled' : 'not reached',
      });
    const actions = steps.map((step) => this.#ended.get(step) ?? step.action);
    return { actions, errors: this.#errors, cancelled };
  }
}
