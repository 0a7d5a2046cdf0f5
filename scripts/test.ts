import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { findOnPath, hasDisplay, obtainElectron, systemChromium } from './machine.ts';

const failed: string[] = [];

/** A `quiet` step prints when it has ended, so that it can run beside another. */
async function step(name: string, command: string, { quiet = false } = {}): Promise<boolean> {
  if (!quiet) console.log(`\n== ${name}: ${command}`);
  const started = Date.now();
  // Through the shell, because on Windows the tools are batch files.
  const child = spawn(command, { shell: true, stdio: quiet ? 'pipe' : 'inherit' });
  let output = '';
  for (const stream of [child.stdout, child.stderr])
    stream?.on('data', (text: Buffer) => (output += text.toString()));
  const [status, signal] = (await once(child, 'close')) as [number | null, string | null];
  if (signal !== null || status === 130) process.exit(130);
  const seconds = Math.round((Date.now() - started) / 1000);
  console.log(`${output}== ${name} ${status === 0 ? 'passed' : 'FAILED'} in ${seconds} s`);
  if (status !== 0) failed.push(name);
  return status === 0;
}

async function readCode(): Promise<void> {
  const checks = {
    Format: 'prettier --check --log-level warn .',
    Types: 'tsc',
    'Dead code': 'knip',
    Imports: 'depcruise electron shared renderer',
    Lint: 'eslint --max-warnings 0 .',
  };
  for (const [name, command] of Object.entries(checks)) await step(name, command, { quiet: true });
}

/** A failure here fails no check: the tests that need a browser skip, and say so. */
function downloadChromium(): void {
  console.error('Downloading Chromium.');
  const command = 'playwright install --no-shell chromium';
  if (spawnSync(command, { shell: true, stdio: 'inherit' }).status !== 0)
    console.error('Install Chromium yourself, or name its executable in PODFERRY_CHROMIUM.');
}

async function endToEnd(): Promise<void> {
  const hasBrowser = systemChromium() !== undefined || existsSync(chromium.executablePath());
  if (!hasBrowser) downloadChromium();
  // A virtual display also keeps the tests' windows out of the way of a real one.
  const virtualDisplay = process.platform === 'linux' && findOnPath(['xvfb-run']) !== undefined;
  if (virtualDisplay || hasDisplay()) obtainElectron();
  const prefix = virtualDisplay ? 'xvfb-run -a -s "-screen 0 1440x900x24" ' : '';
  await step('End to end', `${prefix}playwright test --project cli browser desktop`);
}

/** These run Podferry on other systems, so the volumes of the other tests do not disturb them. */
async function onRigs(): Promise<void> {
  const command = 'playwright test --project fat32 windows --output test-results/rigs';
  await step('End to end on FAT32 and Windows', command, { quiet: true });
}

async function everything(): Promise<void> {
  // One failure hides no other, except that nothing can be driven without a build.
  const isBuilt = await step('Build', 'node scripts/build.ts');
  await step('Unit tests', 'vitest run');
  // Playwright runs one test at a time, which leaves a core for the rest.
  await Promise.all([
    readCode().then(() => (isBuilt ? onRigs() : undefined)),
    isBuilt && endToEnd(),
  ]);
}

const chosenFiles = process.argv.slice(2).map((file) => `"${file}"`);
if (chosenFiles.length > 0) await step('Unit tests', `vitest run ${chosenFiles.join(' ')}`);
else await everything();

console.log(failed.length === 0 ? '\nEvery check passed.' : `\nFailed: ${failed.join(', ')}.`);
process.exitCode = failed.length === 0 ? 0 : 1;
