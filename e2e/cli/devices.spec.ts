import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, mkdirSync } from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { programsSkipReason } from '#testing/programs.ts';
import { LAUNCHER, test } from './podferry.ts';

/** Root reads everything, unless it gives that right up. */
const AS_USER =
  process.getuid?.() === 0 ? ['setpriv', '--bounding-set=-dac_override,-dac_read_search'] : [];

test('a device that may not be read is listed with the cause and the cure', async ({
  podferry,
  folder,
}) => {
  test.skip(process.platform === 'win32', 'Windows has no file modes');
  const skip = programsSkipReason(...AS_USER.slice(0, 1));
  test.skip(skip !== null, skip ?? '');
  for (const name of ['Locked', 'Open']) {
    mkdirSync(path.join(folder, name));
    await podferry.run('sync', name);
  }
  chmodSync(path.join(folder, 'Locked'), 0);
  const [program, ...words] = [...AS_USER, process.execPath, LAUNCHER, 'devices'];
  const options = {
    env: { ...podferry.env, PATH: process.env.PATH },
    encoding: 'utf8',
    stdio: 'pipe',
  } as const;
  const { stdout, stderr, status } = spawnSync(program, words, options);
  const devices = JSON.parse(execFileSync(program, [...words, '--json'], options));
  chmodSync(path.join(folder, 'Locked'), 0o700);

  expect(devices.filter(({ kind }) => kind === 'folder')).toMatchObject([
    { label: 'Locked', problem: { code: 'no-permission' } },
    { label: 'Open', problem: null },
  ]);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^Locked .* cannot be read$/m);
  expect(stderr).toMatch(/Locked: Your account does not have permission.*give your account/);
});
