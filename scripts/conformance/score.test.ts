import { expect, onTestFinished, test, vi } from 'vitest';
import { report } from './score.ts';

test.each([
  ['the pinned value', 'ours', true],
  ['any other value', 'wrong', false],
  ['agreement, which leaves the entry stale', 'theirs', false],
])('a deliberate difference with %s', (_name, actual, passes) => {
  const log = vi.spyOn(console, 'log').mockReturnValue();
  onTestFinished(() => log.mockRestore());
  const cases = [{ name: 'case', comparisons: [{ field: 'title', expected: 'theirs', actual }] }];
  expect(report('Suite', cases, [{ reason: 'why', values: { 'case title': 'ours' } }])).toBe(
    passes,
  );
});
