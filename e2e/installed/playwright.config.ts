import { defineConfig } from '@playwright/test';

process.env.PODFERRY_LOOPBACK_ONLY = '1';

export default defineConfig({
  // From a git URL, npm first installs every development tool and builds.
  timeout: 600_000,
  workers: 1,
  forbidOnly: true,
  reporter: 'list',
  outputDir: '../../test-results/installed',
});
