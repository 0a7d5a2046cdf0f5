import { open } from 'node:fs/promises';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { mp3 } from '#testing/audio.ts';
import { openTestApp, tempFolder } from '#testing/core.ts';
import { subscribed } from '#testing/downloads.ts';
import { createExfatStick, exfatSkipReason } from '#testing/exfat.ts';
import { staticRoute } from '#testing/feed-server.ts';
import { filesIn, writeFileIn } from '#testing/folders.ts';
import { Ffmpeg } from './platform/media/ffmpeg.ts';
import { serveContent } from './serve-content.ts';

vi.setConfig({ testTimeout: 120_000 });

/** Each is more than libuv's threads, and more than the worker pool's. */
const [OLD, NEW] = [[...'ABCDEF'], [...'UVWXYZ']];

test('the window is served while work waits for a hung downloads folder', async ({ skip }) => {
  const skipReason = exfatSkipReason();
  skip(skipReason !== null, skipReason);
  const share = createExfatStick('SHARE');
  onTestFinished(share.dispose);
  share.plugIn();
  const [folder, device, site] = [path.join(share.path, 'Podcasts'), tempFolder(), tempFolder()];
  writeFileIn(site, 'index.html', 'the window');
  const library = await subscribed([...OLD, ...NEW].map((title) => ({ title })));
  const { id, server } = library;
  await library.app.call('downloads.moveFolder', { path: folder });
  await library.app.call('sync.fetchAwaited', { deviceId: 'any', episodeIds: OLD.map(id) });
  await library.app.close();
  const { call, services } = openTestApp({ home: library.app.home, resident: true });
  const get = (route: string) => serveContent(services, site, route, new Headers());
  await call('settings.update', { parallel_downloads: NEW.length, upkeep: { keep: 100 } });

  // The downloads have passed their check of the folder by the time that it hangs.
  const frozen = Promise.withResolvers<void>();
  for (const title of NEW) {
    library.serve(title, (request, response) => {
      void frozen.promise.then(() => staticRoute(mp3(title))(request, response));
    });
  }
  const downloading = call('downloads.fetch', { choice: 'all' });
  await expect.poll(() => NEW.flatMap(library.asked)).toHaveLength(NEW.length);
  // As a paused player has. Starting a program then has to wait for the volume.
  const openFile = await open(path.join(folder, 'Show/A.mp3'));
  const thaw = share.freeze();
  onTestFinished(thaw);
  frozen.resolve();
  await expect
    .poll(async () => (await call('downloads.folder', {})).problem)
    .toContain('not responding');

  const planning = call('sync.plan', { device: { path: device } });
  const upkeep = call('upkeep.run', {});
  const chapters = OLD.map((title) => call('episodes.chapters', { episodeId: id(title) }));
  const playing = OLD.map((title) => get(`media/audio/${id(title)}`));
  let finished = 0;
  for (const work of [downloading, planning, upkeep, ...chapters, ...playing])
    void work.then(() => (finished += 1));

  const ffmpeg = new Ffmpeg(services).run(['-version'], { urgent: true });
  expect((await call('upkeep.status', {})).warnings).toEqual([
    expect.stringContaining('not responding'),
  ]);
  // Subscribing needs a worker thread.
  const other = server.publish({ title: 'Other', slug: 'other', episodes: [{ title: 'One' }] });
  expect((await call('shows.subscribe', { urls: [other] })).errors).toEqual([]);
  expect(await call('shows.list', {})).toHaveLength(2);
  expect((await call('episodes.list', {})).items).toHaveLength(13);
  expect(await call('downloads.list', {})).toHaveLength(NEW.length);
  await call('settings.update', { confirm_sync: false });
  expect(await call('settings.get', {})).toMatchObject({ confirm_sync: false });
  expect(await (await get('')).text()).toBe('the window');
  expect(finished).toBe(0);

  thaw();
  await Promise.all([ffmpeg, openFile.close()]);
  expect(await downloading).toEqual({ downloaded: NEW.length, errors: [] });
  expect((await planning).actions.length).toBeGreaterThanOrEqual(OLD.length);
  expect(await upkeep).toEqual({ actions: [], warnings: [], errors: [] });
  await Promise.all(chapters);
  for (const response of await Promise.all(playing))
    expect((await response.arrayBuffer()).byteLength).toBe(
      Number(response.headers.get('content-length')),
    );
  expect(filesIn(folder)).toEqual([...OLD, ...NEW].map((title) => `Show/${title}.mp3`));
  expect((await call('downloads.folder', {})).problem).toBeNull();
});
