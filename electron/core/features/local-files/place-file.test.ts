import { expect, onTestFinished, test, vi } from 'vitest';
import { mp3 } from '#testing/audio.ts';
import { subscribed } from '#testing/downloads.ts';
import { faults } from '#testing/faulty-fs.ts';
import { filesIn } from '#testing/folders.ts';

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
