import { execFile } from 'node:child_process';
import path from 'node:path';
import { promisify } from 'node:util';
import { expect } from '@playwright/test';
import { mp3 } from '#testing/audio.ts';
import { filesIn, writeFileIn } from '#testing/folders.ts';
import { LAUNCHER } from '../cli/podferry.ts';
import { expectAccessible } from '../support/accessibility.ts';
import { TECH_SHOW, test } from './fixtures.ts';

test('an unticked row stays undone, and a foreign file goes only on request', async ({
  app,
  feeds,
  player,
}) => {
  writeFileIn(player, 'Podcasts/interview.mp3', mp3('theirs'));
  await app.subscribe(feeds.publish(TECH_SHOW));
  await app.addFolder(player);
  await app.open('Shows');
  await app.showCard(TECH_SHOW.title).dragTo(app.deviceLink('Player'));
  await expect(app.device.summary).toContainText('3 to add');

  await app.device.row('Go').getByRole('checkbox').uncheck();
  await expect(app.device.summary).toContainText('2 to add');
  await expect(app.device.row('interview.mp3')).toContainText('left alone');
  await app.device.sync('2 added');
  expect(filesIn(player)).toHaveLength(3);
  expect(filesIn(player).join()).not.toContain('Go');
  await app.press('Details');
  await expect(app.dialog.getByRole('listitem').filter({ hasText: 'Go' })).toContainText(
    'unticked',
  );
  await app.answer('Close');

  await app.device.row('Go').getByRole('checkbox').check();
  await app.main.getByLabel('Remove 1 file that Podferry did not put there').check();
  await expect(app.device.summary).toContainText(/1 to add \(17 kB\).*1 to remove.*net \+\d+ B/);
  await expectAccessible(app.page);
  await app.press('Sync');
  await app.answer('Cancel');
  expect(filesIn(player)).toContain('Podcasts/interview.mp3');
  await app.press('Sync');
  await app.answer('Remove and sync');
  await expect(app.device.report).toContainText('1 added, 1 removed');
  expect(filesIn(player)).not.toContain('Podcasts/interview.mp3');
});

test('a plan that changed since it was shown does not run', async ({ app, feeds, player }) => {
  await app.subscribe(feeds.publish(TECH_SHOW));
  await app.episodes.download('Episode about Go');
  await app.addFolder(player);
  await expect(app.device.summary).toContainText('1 to add');
  await app.page.route('**/sync.apply', (route) => {
    writeFileIn(player, 'Podcasts/late.mp3', mp3('late'));
    return route.continue();
  });
  await app.press('Sync');
  await expect(app.main.getByRole('alert')).toContainText('Look over the new plan');
  await expect(app.device.row('late.mp3')).toBeVisible();
  expect(filesIn(player)).toEqual(['Podcasts/late.mp3']);
});

test('a dropped file is synced at once when asking is off, and can be taken back', async ({
  app,
  folder,
  player,
}) => {
  await app.addFolder(player);
  await app.open('Settings');
  await app.main.getByRole('switch', { name: 'Ask before every manual sync' }).uncheck();

  const files = [
    writeFileIn(folder, 'Lecture.mp3', mp3('lecture')),
    writeFileIn(folder, 'notes.txt', 'no audio'),
  ];
  const { x, y } = (await app.deviceLink('Player').boundingBox())!;
  const browser = await app.page.context().newCDPSession(app.page);
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
    await browser.send('Input.dispatchDragEvent', {
      type,
      x: x + 20,
      y: y + 10,
      data: { items: [], files, dragOperationsMask: 1 },
    });
  }
  await expect(app.toasts).toContainText('Sync finished: 1 added');
  await expect(app.toasts.getByRole('alert')).toContainText('notes.txt');
  expect(filesIn(player).map((file) => path.basename(file))).toEqual([
    expect.stringContaining('Lecture'),
  ]);

  await app.openDevice('Player');
  await app.press('1 sent or kept');
  await app.dialog.getByRole('button', { name: 'Take back Lecture' }).click();
  await expect(app.dialog).toContainText('Nothing is sent or kept');
  await app.answer('Close');
  await expect(app.device.row('Lecture')).toContainText('no longer pinned');

  await app.press('Device actions');
  await app.choose('Forget');
  await app.answer('Forget');
  await expect(app.heading('Welcome').or(app.heading('Shows'))).toBeVisible();
  expect(filesIn(player)).toHaveLength(1);
});

test("another library's episodes are foreign until adopted", async ({
  app,
  feeds,
  folder,
  player,
}) => {
  const url = feeds.publish(TECH_SHOW);
  const env = { ...process.env, PODFERRY_HOME: path.join(folder, 'other') };
  for (const words of [['add', url], ['download'], ['sync', player]]) {
    await promisify(execFile)(process.execPath, [LAUNCHER, ...words], { env });
  }
  const before = filesIn(player);
  await app.subscribe(url);
  await app.episodes.download('Episode about Zig');
  await app.addFolder(player);
  await expect(app.device.row('left alone')).toHaveCount(1);
  await app.main.getByLabel('Adopt the episodes').check();
  await expect(app.device.row('left alone')).toHaveCount(0);
  await app.press('Sync');
  await expect(app.device.report).toBeVisible();
  await expect(app.device.summary).toContainText('1 unchanged');
  expect(filesIn(player)).toEqual(before);
});
