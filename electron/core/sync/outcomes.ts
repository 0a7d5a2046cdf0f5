import type { SyncAction, SyncReport } from '#shared/contract/sync.ts';
import { AppError } from '#shared/errors.ts';
import { isChange } from '#shared/sync-summary.ts';
import type { DeviceDisk } from '../devices/disk.ts';
import { systemCode, toFailure } from '../failure.ts';
import type { Step } from './model.ts';
import type { SyncProgress } from './progress.ts';

const READ_ONLY =
  'The device is read-only. If it has no lock switch, the system has found damage on it: repair it ' +
  'with Error checking (Windows), First Aid (macOS) or fsck (Linux), and plug it in again.';

/** Linux makes a FAT volume read-only as soon as it meets damage, which the bare error does not say. */
export function withAdvice(error: unknown): unknown {
  return systemCode(error) === 'EROFS' ? new AppError('disk', READ_ONLY, { cause: error }) : error;
}

/** Keeps track of how each step went. One bad file fails alone; a device that has gone ends the sync. */
export class Outcomes {
  readonly #disk: DeviceDisk;
  readonly #progress: SyncProgress;
  readonly #ended = new Map<Step, SyncAction>();
  readonly #errors: SyncReport['errors'] = [];
  readonly #warnings: string[] = [];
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

  warn(warning: string): void {
    this.#warnings.push(warning);
  }

  /** Returns whether the work was done. */
  async attempt(step: Step | null, work: () => Promise<unknown>): Promise<boolean> {
    if (this.#gone || (step && !this.isOpen(step))) return false;
    try {
      await work();
      return true;
    } catch (error) {
      const failure = await this.#disk
        .checkPresent()
        .then(() => toFailure(withAdvice(error)), toFailure);
      if (failure.code === 'cancelled') return false;
      this.#gone = failure.code === 'device-gone';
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
