import type { Reporter, TestModule } from 'vitest/node';
import { reportSkips } from './skips.ts';

export default class UnitSkipsReporter implements Reporter {
  onTestRunEnd(modules: readonly TestModule[]): void {
    const skips = modules
      // The tests that a name filter leaves out count as skipped too.
      .filter(({ project }) => !project.globalConfig.testNamePattern)
      .flatMap(({ children }) => [...children.allTests()])
      .flatMap((test) => {
        const result = test.result();
        return result.state === 'skipped' ? [{ title: test.fullName, reason: result.note }] : [];
      });
    if (!reportSkips(skips)) process.exitCode = 1;
  }
}
