import type { FullResult, Reporter, TestCase, TestResult } from '@playwright/test/reporter';
import { reportSkips, type Skip } from './skips.ts';

export default class SkipsReporter implements Reporter {
  readonly #skips: Skip[] = [];

  onTestEnd({ title, annotations }: TestCase, result: TestResult): void {
    if (result.status !== 'skipped') return;
    const reason = annotations.find(({ type }) => type === 'skip')?.description;
    this.#skips.push({ title, reason });
  }

  onEnd(): Promise<Pick<FullResult, 'status'> | undefined> {
    return Promise.resolve(reportSkips(this.#skips) ? undefined : { status: 'failed' });
  }
}
