import { readdirSync, renameSync } from 'node:fs';
import { expect } from '@playwright/test';
import { mp3 } from '#testing/audio.ts';
import { filesIn, writeFileIn } from '#testing/folders.ts';
import { expectAccessible } from '../support/accessibility.ts';
import { TECH_SHOW, test } from './fixtures.ts';

const SEA_SHOW = {
  title: 'Sea Stories',
  slug: 'sea',
  episodes: [{ title: 'Low water' }, { title: 'High water' }],
};

test('the defaults fill a new player from any screen, and its rules can then differ by show', async ({
  app,
  feeds,
  player,
}) => {
  const { main, dialog, page } = app;
  await app.subscribe(feeds.publish(TECH_SHOW));
  await app.subscribe(feeds.publish(SEA_SHOW));
  feeds.route('/show/1.mp3', (_, response) => response.writeHead(404).end());
  const held = Promise.withResolvers<void>();
  feeds.route('/sea/1.mp3', (_, response) => void held.promise.then(() => response.end(mp3('a'))));
  await app.addFolder(player);
  const amount = page.getByRole('status', { name: 'Amount' });
  await expect(amount).toContainText(/5 episodes · 2 h 34 min.*5 to download/);
  await expect(main.getByLabel('Kind of player')).toHaveValue('Generic');
  await expectAccessible(page);

  await main.getByLabel('All shows').uncheck();
  await expect(main.getByRole('button', { name: 'Set up and fill' })).toBeDisabled();
  await main.getByLabel('Search your shows').fill('sea');
  await page.keyboard.press('Enter');
  await page.keyboard.press('Space');
  await expect(amount).toContainText('2 episodes');
  await app.press('Not now');
  await expect(main.getByText('Every downloaded, unplayed episode')).toBeVisible();
  expect(readdirSync(player)).toEqual([]);

  await app.press('Set up…');
  await app.press('Set up and fill');
  await expect(main.getByRole('progressbar', { name: 'Downloading' })).toBeVisible();
  await app.open('Shows');
  held.resolve();
  await expect(app.toasts).toContainText('Sync finished: 4 added');
  await expect(app.toasts.getByRole('alert')).toContainText('Episode about Go');
  expect(filesIn(player)).toHaveLength(4);

  await app.openDevice('Player');
  await expect(app.device.autoSync).toBeChecked();
  await app.press('Rules…');
  await dialog.getByRole('radio', { name: 'By show' }).click();
  await dialog.getByLabel('Episodes of My Tech Podcast').selectOption('1');
  await expect(amount).toContainText('3 episodes');
  await expectAccessible(page);
  await dialog.getByRole('radio', { name: 'Playing and syncing' }).click();
  await dialog.getByLabel('Play order').selectOption('Shows take turns');
  await expect(dialog.getByLabel('Play order')).toHaveAccessibleDescription(/numbered names/);
  await app.answer('Save');
  await expect(main.getByText(/own rules for 1 show.*shows take turns/)).toBeVisible();
});

test('a first fill can be stopped, and says so when the player is unplugged', async ({
  app,
  feeds,
  folder,
  player,
}) => {
  const { main } = app;
  writeFileIn(player, '.rockbox/rockbox-info.txt', 'Target: sansaclipplus');
  await app.subscribe(feeds.publish(TECH_SHOW));
  await app.episodes.download('Episode about Zig');
  const held = Promise.withResolvers<void>();
  feeds.route('/show/1.mp3', (_, response) => void held.promise.then(() => response.end(mp3('a'))));
  await app.addFolder(player);
  await expect(app.device.summary).toContainText('1 to add');
  await app.press('Set up…');
  await expect(main.getByLabel('Kind of player')).toHaveValue('Rockbox');
  await main.getByLabel('Name').fill('Clip');
  // A folder that was added a moment ago can still count as just plugged in.
  await main.getByLabel('Sync whenever').uncheck();
  await app.press('Set up and fill');
  await app.press('Stop');
  await expect(main.getByText('will be downloaded first')).toBeVisible();
  await expect(app.heading('Clip')).toBeVisible();
  expect(filesIn(player).join()).not.toContain('.mp3');

  writeFileIn(folder, 'Stick/notes.txt', 'mine');
  await app.addFolder(`${folder}/Stick`);
  await app.press('Set up…');
  await main.getByLabel('Sync whenever').uncheck();
  await app.press('Set up and fill');
  await expect(main.getByRole('progressbar', { name: 'Downloading' })).toBeVisible();
  renameSync(`${folder}/Stick`, `${folder}/Away`);
  held.resolve();
  await expect(main.getByText('Stick was unplugged before it was filled')).toBeVisible();
});
