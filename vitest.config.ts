import { availableParallelism } from 'node:os';
import path from 'node:path';
import { defineConfig } from 'vitest/config';

/** Every Podferry on the machine sees their volumes, so they run by themselves. */
const WITH_VOLUMES = [
  'electron/core/workflows/device-sync/exfat.test.ts',
  'electron/core/features/devices/sticks.test.ts',
  'electron/core/hung-downloads.test.ts',
];

export default defineConfig({
  test: {
    env: {
      PODFERRY_LOOPBACK_ONLY: '1',
      // The core's worker threads would otherwise each compile their code anew.
      NODE_COMPILE_CACHE: path.resolve('node_modules/.cache/compiled'),
    },
    globalSetup: ['testing/bundle-worker.ts'],
    setupFiles: ['testing/setup.ts'],
    reporters: ['default', './scripts/unit-skips-reporter.ts'],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { requireAssertions: true, poll: { timeout: 20_000 } },
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          include: ['{electron,renderer,shared,scripts,testing}/**/*.test.{ts,tsx}'],
          exclude: WITH_VOLUMES,
          // One more than there are cores, because many tests wait for timers and the disk.
          maxWorkers: availableParallelism() + 1,
        },
      },
      {
        extends: true,
        test: {
          name: 'volumes',
          include: WITH_VOLUMES,
          maxWorkers: 1,
          sequence: { groupOrder: 1 },
        },
      },
    ],
  },
});
