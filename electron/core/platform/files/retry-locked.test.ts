import { afterEach, describe, expect, test, vi } from 'vitest';
import { retryWhileLocked, retryWhileLockedSync } from './retry-locked.ts';

const waits = vi.hoisted(() => [] as number[]);
vi.mock('node:timers/promises', () => ({ setTimeout: async (ms: number) => void waits.push(ms) }));

afterEach(() => void vi.restoreAllMocks());

function failing(platform: NodeJS.Platform, code: string, times: number) {
  waits.length = 0;
  vi.spyOn(process, 'platform', 'get').mockReturnValue(platform);
  vi.spyOn(Atomics, 'wait').mockImplementation((_cells, _at, _value, ms) => {
    waits.push(ms);
    return 'timed-out';
  });
  return vi.fn(() => {
    if (times-- > 0) throw Object.assign(new Error(code), { code });
    return 'renamed';
  });
}

describe.each([
  { name: 'waiting', retry: (work) => retryWhileLocked(async () => work()), totalMs: 19_580 },
  { name: 'blocking', retry: async (work) => retryWhileLockedSync(work), totalMs: 1580 },
])('$name', ({ retry, totalMs }) => {
  test.each(['EPERM', 'EACCES', 'EBUSY'])('on Windows, %s is tried again', async (code) => {
    expect(await retry(failing('win32', code, 3))).toBe('renamed');
    expect(waits).toEqual([10, 20, 50]);
  });

  test("a lock that stays ends in the system's own error", async () => {
    await expect(retry(failing('win32', 'EBUSY', Infinity))).rejects.toMatchObject({
      code: 'EBUSY',
    });
    expect(waits.reduce((sum, ms) => sum + ms)).toBe(totalMs);
  });

  test.each([
    ['win32', 'ENOENT'],
    ['win32', 'ENOSPC'],
    ['linux', 'EPERM'],
    ['darwin', 'EBUSY'],
  ] as const)('on %s, %s fails at once', async (platform, code) => {
    const operation = failing(platform, code, 1);
    await expect(retry(operation)).rejects.toMatchObject({ code });
    expect([operation.mock.calls.length, waits]).toEqual([1, []]);
  });
});
