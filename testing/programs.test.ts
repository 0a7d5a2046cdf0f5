import { spawnSync } from 'node:child_process';
import { afterEach, expect, test, vi } from 'vitest';
import { programsSkipReason, withMachinePath } from './programs.ts';
import { skipReason } from './requirements.ts';

afterEach(() => void vi.unstubAllEnvs());

test('a program can be started only once it has been declared', ({ skip }) => {
  const reason = skipReason(process.platform === 'linux', 'Linux');
  skip(reason !== null, reason);
  const start = (env = process.env) => spawnSync('sh', ['-c', ':'], { env });
  expect(start().error).toMatchObject({ code: 'ENOENT' });
  expect(start(withMachinePath()).status).toBe(0);
  expect(programsSkipReason('sh')).toBeNull();
  expect(start().status).toBe(0);
});

test('a missing program is a reason to skip, on a hosted runner too', () => {
  vi.stubEnv('CI', 'true').stubEnv('PODFERRY_REQUIRE', 'Electron, Chromium');
  expect(programsSkipReason('podferry-has-no-such-tool')).toBe('needs podferry-has-no-such-tool');
});

test.each(['all', 'Chromium, Electron'])('PODFERRY_REQUIRE=%s forbids a skip', (required) => {
  vi.stubEnv('PODFERRY_REQUIRE', required);
  expect(() => skipReason(false, "Electron's binary")).toThrow("This test needs Electron's binary");
});
