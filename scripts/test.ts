import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { findOnPath, hasDisplay, obtainElectron, systemChromium } from './machine.ts';

function step(name: string, command: string): boolean {
  console.log(`\n== ${name}: ${command}`);
  const started = Date.now();
  // Through the shell, because on Windows the tools are batch files.
  const { status, signal } = spawnSync(command, { shell: true, stdio: 'inherit' });
  if (signal !== null || status === 130) process.exit(130);
  const seconds = Math.round((Date.now() - started) / 1000);
  console.log(`== ${name} ${status === 0 ? 'passed' : 'FAILED'} in ${seconds} s`);
  return status === 0;
}

function endToEnd(): boolean {
  const hasBrowser = systemChromium() !== undefined || existsSync(chromium.executablePath());
  if (!hasBrowser && !step('Browser', 'playwright install --no-shell chromium')) {
    console.error('Install Chromium yourself, or name its executable in PODFERRY_CHROMIUM.');
    return false;
  }
  // A virtual display also keeps the tests' windows out of the way of a real one.
  const virtualDisplay = process.platform === 'linux' && findOnPath('xvfb-run') !== undefined;
  if (virtualDisplay || hasDisplay()) obtainElectron();
  const prefix = virtualDisplay ? 'xvfb-run -a -s "-screen 0 1440x900x24" ' : '';
  return step('End to end', `${prefix}playwright test`);
}

// One failure hides no other, except that nothing can be driven without a build.
const results = {
  format: step('Format', 'prettier --check --log-level warn .'),
  lint: step('Lint', 'eslint --max-warnings 0 .'),
  types: step('Types', 'tsc'),
  build: step('Build', 'node scripts/build.ts'),
  'unit tests': step('Unit tests', 'vitest run'),
};
const failed = Object.entries(results).flatMap(([name, passed]) => (passed ? [] : [name]));
if (results.build && !endToEnd()) failed.push('end-to-end tests');

console.log(failed.length === 0 ? '\nEvery check passed.' : `\nFailed: ${failed.join(', ')}.`);
process.exitCode = failed.length === 0 ? 0 : 1;
