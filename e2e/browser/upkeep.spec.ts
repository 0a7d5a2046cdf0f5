import { rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { mp3 } from '#testing/audio.ts';
import { filesIn } from '#testing/folders.ts';
import { gpodderServer } from '#testing/gpodder-server.ts';
import { expectAccessible } from '../support/accessibility.ts';
import { TECH_SHOW, test } from './fixtures.ts';

test("upkeep downloads by the defaults, and asks before a show's rules delete", async ({
  app,
  feeds,
  folder,
}) => {
  const { main, dialog, page } = app;
  const held = () => filesIn(path.join(folder, 'home/downloads'));
  await app.subscribe(feeds.publish(TECH_SHOW));
  await app.episodes.download('Episode about Go');
  await app.open('Settings');
  await main.getByRole('switch', { name: 'A subfolder for each show' }).click();
  await main.getByLabel('Name files by').selectOption('template');
  await main.getByLabel('Name template').fill('{nope}');
  await app.press('Save template');
  await expect(main.getByRole('alert')).toContainText('Unknown token {nope}');
  await main.getByLabel('Name template').fill('{track} {title}');
  await app.press('Save template');
  await main.getByLabel('Download new episodes automatically').check();
  await app.press('Save rules');
  await expect
    .poll(held)
    .toEqual(['8 Episode about Zig.mp3', 'My Tech Podcast/Episode about Go.mp3']);

  await app.open('Shows');
  await app.showCard(TECH_SHOW.title).click();
  await app.press('Show actions');
  await app.choose('Show settings');
  await dialog.getByLabel('Episodes to keep').fill('0');
  await expect(dialog.getByRole('alert')).toContainText('whole number from 1');
  await expectAccessible(page);
  await dialog.getByLabel('Episodes to keep').fill('1');
  await dialog.getByRole('button', { name: 'Save rules' }).click();
  await expect(page.getByText('These rules delete “Episode about Go”.')).toBeVisible();
  await page.getByRole('button', { name: 'Save and delete' }).click();
  await expect.poll(held).toEqual(['8 Episode about Zig.mp3']);
  await app.answer('Close');

  await app.open('Settings');
  rmSync(path.join(folder, 'home/downloads'), { recursive: true });
  await app.press('Download and clean up now');
  await expect(main.getByText('Automatic downloads and clean-up wait too')).toBeVisible();
});

test('the bandwidth cap holds a download back, until it is lifted', async ({ app, feeds }) => {
  const episodes = [{ title: 'Long', audio: mp3('long', 10_000) }];
  await app.subscribe(feeds.publish({ title: 'Slow', episodes }));
  const setCap = async (label: string) => {
    await app.open('Settings');
    await app.main.getByLabel('Bandwidth for downloads').selectOption({ label });
  };
  await setCap('50 kB a second');
  await app.open('Episodes');
  await app.episodes.row('Long').getByRole('button', { name: 'Download', exact: true }).click();
  await app.open('Downloads');
  await expect(app.main.getByText(/\b\d+ kB of 4\.2 MB/)).toBeVisible();
  await setCap('No limit');
  await expect(app.main.getByText('Downloads take 4.2 MB.')).toBeVisible();
});

test('an account brings shows and marks, and a backup brings the library back', async ({
  app,
  feeds,
  folder,
}) => {
  const { main, dialog, page } = app;
  const remote = gpodderServer(feeds, 'nextcloud');
  remote.change({ add: [feeds.publish(TECH_SHOW)] });
  remote.hear(1, 1800, 5);
  await app.open('Settings');
  await app.press('Connect an account…');
  await dialog.getByLabel('Service').selectOption('nextcloud');
  await dialog.getByLabel('Server URL').fill(feeds.origin);
  await dialog.getByLabel('User name').fill('ann');
  await dialog.getByLabel('Password').fill('wrong');
  await dialog.getByRole('button', { name: 'Connect' }).click();
  await expect(dialog.getByRole('alert')).toContainText('401');
  await dialog.getByLabel('Password').fill('sesame');
  await app.answer('Connect');
  await expect(main.getByText(/Last synced.*Nothing to send/)).toBeVisible();
  remote.state.isDown = true;
  await app.press('Sync now');
  await expect(main.getByRole('alert')).toContainText('sent later');
  await expectAccessible(page);

  const [download] = await Promise.all([page.waitForEvent('download'), app.press('Back up…')]);
  const backup = path.join(folder, download.suggestedFilename());
  await download.saveAs(backup);
  await app.subscribe(feeds.publish({ title: 'Later', slug: 'later', episodes: [] }));
  await app.open('Settings');
  async function restore(file: string) {
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), app.press('Restore…')]);
    await chooser.setFiles(file);
    await dialog.getByRole('button', { name: 'Restore' }).click();
  }
  writeFileSync(path.join(folder, 'notes.txt'), 'Not a library');
  await restore(path.join(folder, 'notes.txt'));
  await expect(dialog.getByRole('alert')).toContainText('not a Podferry backup');
  await app.answer('Cancel');
  await restore(backup);
  await expect(app.toasts).toContainText('The library is restored.');
  await app.open('Shows');
  await expect(app.showCard('Later')).toHaveCount(0);
  await app.showCard(TECH_SHOW.title).click();
  await app.episodes.filter('Unplayed');
  await expect(app.episodes.rows).toHaveCount(2);
});
