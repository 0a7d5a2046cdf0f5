import type { FullResult, Reporter, TestCase, TestResult } from '@playwright/test/reporter';

/** Says why each test skipped. CI has all that a test can need, so there a skip is a failure. */
export default class SkipsReporter implements Reporter {
  readonly #skipped: string[] = [];

  onTestEnd(test: TestCase, result: TestResult): void {
    if (result.status !== 'skipped') return;
    const reason = test.annotations.find(({ type }) => type === 'skip')?.description;
    this.#skipped.push(`Skipped "${test.title}": ${reason ?? 'no reason given'}`);
  }

  onEnd(): Promise<Pick<FullResult, 'status'> | undefined> {
    for (const line of this.#skipped) console.log(line);
    const forbidden = Boolean(process.env.CI) && this.#skipped.length > 0;
    return Promise.resolve(forbidden ? { status: 'failed' } : undefined);
  }
}
