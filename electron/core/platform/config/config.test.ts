import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { openTestApp, tempFolder } from '#testing/core.ts';
import { writeFileIn } from '#testing/folders.ts';

test('a fresh library asks before syncing, and keeps its audio in its home', async () => {
  const { call, home } = openTestApp();
  expect(await call('settings.get', {})).toMatchObject({
    confirm_sync: true,
    download_folder: path.join(home, 'downloads'),
  });
});

test('a file saved by Notepad is read, and keys of other programs survive a save', async () => {
  const home = tempFolder();
  const file = writeFileIn(
    home,
    'config.json',
    Buffer.from('\uFEFF{"parallel_downloads": 5,\r\n"ui": {"é": 1},}', 'utf16le'),
  );
  const { call } = openTestApp({ home });
  await call('settings.update', { confirm_sync: false });

  expect(JSON.parse(readFileSync(file, 'utf8'))).toEqual({
    parallel_downloads: 5,
    ui: { é: 1 },
    confirm_sync: false,
  });
});

test.each([
  ['{"theme": "dark"\n"x": 1}', 'comma expected on line 2'],
  ['{"parallel_downloads": 99}', 'parallel_downloads'],
  ['[]', 'one JSON object'],
])('the broken file %j is reported and never written over', async (text, problem) => {
  const home = tempFolder();
  const file = writeFileIn(home, 'config.json', text);
  const { call } = openTestApp({ home });

  expect((await call('app.status', {})).configProblem).toContain(problem);
  await expect(call('settings.update', { theme: 'light' })).rejects.toMatchObject({
    code: 'invalid-config',
  });
  await expect(call('sync.plan', { device: { path: tempFolder() } })).rejects.toMatchObject({
    code: 'invalid-config',
  });
  expect(readFileSync(file, 'utf8')).toBe(text);
});

test('an open app notices an edit, and keeps its last good values through a bad one', async () => {
  const { call, on, home } = openTestApp({ resident: true });
  await call('settings.get', {});
  const noticed = new Promise((resolve) => on('settings.changed', resolve));
  writeFileIn(home, 'config.json', '{"theme": "dark"}');
  await noticed;
  writeFileIn(home, 'config.json', '{"theme": ');

  expect(await call('settings.get', {})).toMatchObject({ theme: 'dark' });
});
