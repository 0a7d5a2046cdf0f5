import { chmodSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import NodeID3 from 'node-id3';
import { expect, test } from 'vitest';
import { mp3 } from '#testing/audio.ts';
import { openTestApp, tempFolder } from '#testing/core.ts';
import { wav } from '#testing/downloads.ts';
import { filesIn, writeFileIn } from '#testing/folders.ts';
import { tryDownloadLock } from './download-lock.ts';
import { importFiles } from './import-files.ts';

const job = { signal: new AbortController().signal, progress: () => undefined };

test('a dropped file is copied once, and its original is never changed', async () => {
  const app = openTestApp();
  const bytes = Buffer.concat([NodeID3.create({ title: 'A talk' }), mp3('talk')]);
  const original = writeFileIn(tempFolder(), 'rec001.dat', bytes);
  chmodSync(original, 0o444);
  const { mtimeMs, mode } = statSync(original);

  const first = await importFiles(app.services, [original], job);
  expect(await importFiles(app.services, [original], job)).toEqual(first);
  const { items } = await app.call('episodes.list', {});
  expect(items).toMatchObject([{ title: 'A talk', file: expect.stringMatching(/A talk\.mp3$/) }]);
  expect(readFileSync(items[0]!.file!).equals(bytes)).toBe(true);
  expect(statSync(original)).toMatchObject({ mtimeMs, mode, nlink: 1 });

  await app.call('downloads.deleteFiles', { episodeIds: first.episodeIds });
  expect(readFileSync(original).equals(bytes)).toBe(true);
  expect(await importFiles(app.services, [original], job)).toEqual(first);
});

test('a folder is imported in natural order, and a bad file does not stop the others', async () => {
  const app = openTestApp();
  const folder = tempFolder();
  const files = { '10.mp3': mp3('10'), '2.mp3': wav(), '3.mp3': 'notes', '.DS_Store': 'x' };
  for (const [name, content] of Object.entries(files)) writeFileIn(folder, name, content);
  symlinkSync(folder, path.join(folder, 'loop'), 'junction');
  const { episodeIds, errors } = await importFiles(
    app.services,
    [folder, path.join(folder, 'gone.mp3')],
    job,
  );
  const episodes = episodeIds.map((episodeId) => app.call('episodes.get', { episodeId }));
  expect((await Promise.all(episodes)).map(({ file }) => path.basename(file!))).toEqual([
    '2.wav',
    '10.mp3',
  ]);
  expect(errors).toEqual([
    expect.stringMatching(/^gone.mp3: There is no such/),
    '3.mp3: It is text, not audio.',
  ]);
  expect(filesIn(path.join(app.home, 'downloads'))).toHaveLength(2);
});

test("the copy of a killed import goes at the next start, and a running import's stays", async () => {
  const app = openTestApp();
  const { episodeIds } = await importFiles(
    app.services,
    [writeFileIn(tempFolder(), 'a.mp3', mp3('a'))],
    job,
  );
  const folder = path.dirname((await app.call('episodes.get', { episodeId: episodeIds[0] })).file);
  const running = tryDownloadLock(app.services, 'import-running');
  writeFileIn(app.home, 'partial/import-killed.lock', '');
  for (const key of ['killed', 'running']) writeFileIn(folder, `.podferry-import-${key}.tmp`, 'x');
  openTestApp({ home: app.home, resident: true });
  await expect
    .poll(() => filesIn(folder, { hidden: true }))
    .toEqual(['.podferry-import-running.tmp', 'a.mp3']);
  await running.release();
});
