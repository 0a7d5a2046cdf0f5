import { mkdirSync, statSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import path from 'node:path';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { tempFolder } from '#testing/core.ts';
import { writeFileIn } from '#testing/folders.ts';
import { skipReason } from '#testing/requirements.ts';
import { flushFolder } from './flush.ts';
import { makeFolder, makeFolderSync } from './make-folder.ts';

vi.mock('node:fs', { spy: true });
vi.mock('node:fs/promises', { spy: true });
vi.mock('./flush.ts', { spy: true });

beforeEach(() => void vi.clearAllMocks());

describe.each([
  ['makeFolder', makeFolder],
  ['makeFolderSync', async (folder: string) => makeFolderSync(folder)],
])('%s', (_name, make) => {
  test('makes missing parents, and accepts a folder that exists', async () => {
    const folder = path.join(tempFolder(), 'a', 'b');
    await make(folder);
    await make(folder);
    expect(statSync(folder).isDirectory()).toBe(true);
  });

  test('does not ask the system to make a root, however it is spelled', async () => {
    const { root } = path.parse(process.cwd());
    for (const spelling of [root, `${root}.`, `${root}a${path.sep}..`]) await make(spelling);
    expect(mkdir).not.toHaveBeenCalled();
    expect(mkdirSync).not.toHaveBeenCalled();
  });

  test('fails where a file has the name', async () => {
    const file = writeFileIn(tempFolder(), 'taken', '');
    await expect(make(file)).rejects.toMatchObject({ code: 'EEXIST' });
  });
});

test('each folder that gained an entry is flushed, and no other', async ({ skip }) => {
  const reason = skipReason(process.platform !== 'win32', 'a system that can flush a folder');
  skip(reason !== null, reason);
  const top = tempFolder();
  await makeFolder(path.join(top, 'a', 'b'));
  await makeFolder(path.join(top, 'a'));
  expect(vi.mocked(flushFolder).mock.calls).toEqual([[path.join(top, 'a')], [top]]);
});
