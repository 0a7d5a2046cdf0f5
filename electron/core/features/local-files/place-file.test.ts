import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { mp3 } from '#testing/audio.ts';
import { subscribed } from '#testing/downloads.ts';
import { faults } from '#testing/faulty-fs.ts';
import { filesIn, writeFileIn } from '#testing/folders.ts';
import { tryLock } from '../../platform/db/lock.ts';

vi.mock('node:fs/promises', async (real) =>
  (await import('#testing/faulty-fs.ts')).withFaults(await real()),
);

test('a download is flushed under its own name before it is recorded', async () => {
  const { app, folder, fetchAll } = await subscribed([{ title: 'A' }]);
  const recordedAtFlush: number[] = [];
  faults.root = folder;
  faults.verdict = (operation, file) => {
    if (operation === 'sync' && file.endsWith('A.mp3'))
      recordedAtFlush.push(app.services.db.all('SELECT * FROM files').length);
    return undefined;
  };
  onTestFinished(() => void (faults.root = null));
  await fetchAll();
  expect(recordedAtFlush).toEqual([0]);
});

test('episodes with the same title and audio get a file each', async () => {
  const episodes = [1, 2, 3].map(() => ({ title: 'Same', audio: mp3('same') }));
  const { app, folder, fetchAll } = await subscribed(episodes);
  await app.call('settings.update', { tag_version: 'off' });
  expect(await fetchAll()).toEqual({ downloaded: 3, errors: [] });
  const { items } = await app.call('episodes.list', {});
  expect(new Set(items.map(({ file }) => file)).size).toBe(3);
  expect(filesIn(folder)).toHaveLength(3);
});

test('a download gets its name only once another process has finished giving names', async () => {
  const { app, folder, fetchAll } = await subscribed([{ title: 'A' }]);
  const lock = tryLock(path.join(app.home, 'names.lock'))!;
  const fetching = fetchAll();
  await expect
    .poll(() => app.services.db.get('SELECT 1 FROM downloads WHERE placing NOT NULL'))
    .toBeDefined();
  const theirs = writeFileIn(folder, 'Show/a.mp3', 'theirs');
  expect(filesIn(folder).filter((name) => name.endsWith('.mp3'))).toEqual(['Show/a.mp3']);
  lock.release();
  expect(await fetching).toEqual({ downloaded: 1, errors: [] });
  expect(filesIn(folder)).toEqual([expect.stringMatching(/^Show\/A-/), 'Show/a.mp3']);
  expect(readFileSync(theirs, 'utf8')).toBe('theirs');
});
