import { defineConfig } from '@playwright/test';
import './testing/setup.ts';

process.env.PODFERRY_LOOPBACK_ONLY = '1';

export default defineConfig({
  testDir: 'e2e',
  // Every Podferry on the machine sees a test's volume, so tests cannot run side by side.
  workers: 1,
  timeout: 90_000,
  expect: { timeout: 15_000 },
  forbidOnly: true,
  reporter: [['list'], ['./scripts/skips-reporter.ts']],
  projects: [
    { name: 'cli', testDir: 'e2e/cli', testIgnore: 'fat32.spec.ts' },
    { name: 'browser', testDir: 'e2e/browser' },
    { name: 'desktop', testDir: 'e2e/desktop' },
    { name: 'fat32', testDir: 'e2e/cli', testMatch: 'fat32.spec.ts' },
    // Every command takes seconds to start under Wine.
    { name: 'windows', testDir: 'e2e/windows', timeout: 300_000 },
  ],
});
