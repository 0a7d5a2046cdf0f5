import { existsSync, readFileSync, renameSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { tempFolder } from '#testing/core.ts';
import { smallDisk, subscribed } from '#testing/downloads.ts';
import { filesIn, writeFileIn } from '#testing/folders.ts';

const NAMES = ['Show/A.mp3', 'Show/B.mp3'];

async function stocked() {
  const library = await subscribed([{ title: 'A' }, { title: 'B' }]);
  await library.fetchAll();
  await expect.poll(() => filesIn(library.folder)).toEqual(NAMES);
  const contents = () =>
    Promise.all(['A', 'B'].map(async (title) => readFileSync(await library.fileOf(title), 'hex')));
  const move = (to: string) => library.app.call('downloads.moveFolder', { path: to });
  return { ...library, contents, move, before: await contents() };
}

test("episodes move, and other people's files stay as they are on both sides", async () => {
  const { app, folder, move, contents, before, id } = await stocked();
  const target = tempFolder();
  writeFileIn(folder, 'Show/notes.txt', 'mine');
  const theirs = writeFileIn(target, 'Show/A.mp3', 'theirs');
  expect(await move(target)).toEqual({ moved: 2, errors: [] });
  expect(filesIn(target)).toEqual([`Show/A-${id('A').slice(-6)}.mp3`, ...NAMES]);
  expect(filesIn(folder)).toEqual(['Show/notes.txt']);
  expect(readFileSync(theirs, 'utf8')).toBe('theirs');
  expect(await contents()).toEqual(before);
  expect((await app.call('settings.get', {})).download_folder).toBe(target);
});

test('a move to another disk that fills up loses nothing, and can be finished', async ({
  skip,
}) => {
  const disk = smallDisk(28, skip);
  const { folder, move, contents, before } = await stocked();
  expect(await move(disk.folder)).toEqual({ moved: 1, errors: [expect.stringContaining('full')] });
  expect(await contents()).toEqual(before);
  disk.enlarge();
  expect(await move(disk.folder)).toEqual({ moved: 1, errors: [] });
  expect([filesIn(folder), filesIn(disk.folder)]).toEqual([[], NAMES]);
  expect(await contents()).toEqual(before);
});

test('the same folder by another path, a folder inside it, and one moved by hand', async () => {
  const { folder, move, contents, before } = await stocked();
  const alias = path.join(tempFolder(), 'alias');
  symlinkSync(folder, alias, 'junction');
  expect(await move(alias)).toEqual({ moved: 0, errors: [] });
  expect(filesIn(folder)).toEqual(NAMES);
  const inner = path.join(folder, 'Show');
  expect(await move(inner)).toEqual({ moved: 2, errors: [] });
  expect(filesIn(inner)).toEqual(NAMES);
  const byHand = path.join(tempFolder(), 'by hand');
  renameSync(inner, byHand);
  expect(await move(byHand)).toEqual({ moved: 0, errors: [] });
  expect(await contents()).toEqual(before);
});

test('a folder that cannot be used changes nothing', async () => {
  const { app, folder, move } = await stocked();
  await expect(move('relative')).rejects.toMatchObject({ code: 'invalid-input' });
  await expect(move(writeFileIn(tempFolder(), 'file', ''))).rejects.toMatchObject({ code: 'disk' });
  expect((await app.call('settings.get', {})).download_folder).toBe(folder);
});

test('nothing is downloaded to the path of a disk that is away', async () => {
  const { move, fetchAll } = await stocked();
  const disk = path.join(tempFolder(), 'disk');
  await move(path.join(disk, 'Podcasts'));
  renameSync(disk, `${disk} away`);
  expect((await fetchAll()).errors[0]?.message).toContain('Connect its disk');
  expect(existsSync(disk)).toBe(false);
});
