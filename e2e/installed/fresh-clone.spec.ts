import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { expect } from '@playwright/test';
import { PROJECT, terminalIn, test } from './fixtures.ts';

/** What a clone would hold if the work in progress were committed. */
async function copyProject(target: string) {
  const listing = ['ls-files', '-z', '--cached', '--others', '--exclude-standard'];
  for (const name of (await terminalIn(PROJECT).run('git', ...listing)).split('\0')) {
    const file = path.join(PROJECT, name);
    if (name !== '' && existsSync(file)) cpSync(file, path.join(target, name));
  }
}

test('with only Node 20 and npm 10, a fresh clone starts and runs tests', async ({
  folder,
  barePath,
}) => {
  await copyProject(folder);
  const { run, options } = terminalIn(folder, barePath);
  expect(await run('node', '--version')).toMatch(/^v20\./);
  expect(await run('npm', '--version')).toMatch(/^10\./);

  const starting = spawn('npm', ['start', '--silent', '--', '--json'], {
    ...options,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const closed = once(starting, 'close');
  try {
    const [line] = await Promise.race([once(createInterface(starting.stdout), 'line'), closed]);
    expect(line, 'npm start prints its URL').toEqual(expect.any(String));
    expect(await (await fetch(JSON.parse(line).url)).text()).toContain('<title>Podferry');
    expect(existsSync(path.join(folder, 'home/library.db'))).toBe(true);
  } finally {
    starting.kill();
    await closed;
  }

  // The whole suite would take too long. This file uses SQLite, ffmpeg and the most outside programs.
  const report = await run('npm', 'test', '--', 'electron/core/extras/publish/publish.test.ts');
  expect(report).toContain('needs Python with feedparser and podcastparser');
  expect(report).toContain('Every check passed.');

  await run('npm', 'install', '--prefer-offline', '--no-audit');
  const { packages } = JSON.parse(readFileSync(path.join(folder, 'package-lock.json'), 'utf8'));
  expect(packages['node_modules/better-sqlite3'].gypfile).toBe(false);
});
