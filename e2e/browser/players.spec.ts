import { readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { filesIn, writeFileIn } from '#testing/folders.ts';
import { expectAccessible } from '../support/accessibility.ts';
import { TECH_SHOW, test } from './fixtures.ts';

test('a Rockbox player is recognised, filled by its rules, and heard from', async ({
  app,
  feeds,
  player,
}) => {
  const { main, dialog, device } = app;
  writeFileIn(player, '.rockbox/rockbox-info.txt', 'Target: sansaclipplus');
  await app.subscribe(feeds.publish(TECH_SHOW));
  await app.addFolder(player);
  await app.press('Not now');
  await expect(main.getByText('The profile Rockbox seems to suit')).toBeVisible();
  await app.press('Use it');
  await expect(main.getByRole('combobox', { name: 'Profile' })).toHaveValue('Rockbox');

  await app.press('Rules…');
  await dialog.getByLabel('All shows').uncheck();
  await dialog.getByRole('option', { name: TECH_SHOW.title }).click();
  await dialog.getByRole('radio', { name: 'How much' }).click();
  await dialog.getByLabel('Unplayed episodes of each show').fill('0');
  await expect(dialog.getByRole('alert')).toHaveText('Must be at least 1.');
  await expectAccessible(app.page);
  await dialog.getByLabel('Unplayed episodes of each show').fill('2');
  await dialog.getByLabel('Budget in GB').fill('0,5');
  await dialog.getByRole('radio', { name: 'Playing and syncing' }).click();
  await dialog.getByLabel('Deleted on the player').check();
  await app.answer('Save');
  await expect(main.getByText('The newest 2 unplayed of 1 show · up to 500 MB')).toBeVisible();
  await expect(device.summary).toContainText('3 to add');
  await device.sync('3 added');

  const zig = filesIn(player).find((name) => name.includes('Zig'));
  writeFileIn(player, '.rockbox/playback.log', `1:60000:60000:/${zig}\n`);
  await app.press('Look at the device again');
  await expect(main.getByText('Marks 1 episode as played')).toBeVisible();
  await expect(device.row('Go')).toContainText('not downloaded yet');
  await device.sync('1 added, 1 updated, 1 removed');

  rmSync(path.join(player, 'Podcasts'), { recursive: true });
  await app.press('Look at the device again');
  await expect(main.getByText('is gone: 2 episodes')).toBeVisible();
  await expect(main.getByRole('button', { name: 'Sync', exact: true })).toBeDisabled();
  await app.press('Mark as played');
  // What goes is our own playlist, which is nothing to ask about.
  await expect(device.summary).toContainText('1 to remove');
  await device.sync('1 removed');

  await app.press('History');
  await expect(dialog.getByRole('listitem')).toHaveText([/1 removed/, /1 updated/, /3 added/]);
  await expectAccessible(app.page);
});

test('the profile editor previews each group of options, and marks errors at their field', async ({
  app,
  folder,
}) => {
  const { editor, preview, entries, save } = app.profiles;
  const tab = (name: string) => editor.getByRole('radio', { name }).click();
  await app.open('Device profiles');
  await entries.filter({ hasText: 'Car stereo' }).click();
  await editor.getByLabel('Folder depth').fill('1');
  await expect(preview).toContainText('Podcasts/My Tech Podcast_006 - Cafe, Novosti and more.mp3');

  await tab('Audio');
  await editor.getByLabel('Split episodes').selectOption('minutes');
  await editor.getByLabel('Speed').fill('9');
  await expect(editor.getByLabel('Speed')).toHaveAccessibleDescription(/Must be at most 4/);
  await expectAccessible(app.page);
  await tab('Tags');
  await expect(editor.getByText('fix the error under Audio')).toBeVisible();
  await expect(editor.getByRole('button', { name: 'Save' })).toBeDisabled();
  await editor.getByLabel('Title tag').fill('{index:02}: {title}?');
  await expect(preview).toContainText('Track 3 · 07: Episode about Rust? 2/2');
  await tab('Audio');
  await editor.getByLabel('Speed').fill('1.5');
  await expect(preview).toContainText('an hour takes 40 minutes');

  await tab('Order');
  await editor.getByLabel('Play order', { exact: true }).selectOption('newest');
  await expect(preview.getByRole('listitem')).toHaveText([/Rust_01/, /Rust_02/, /Cafe/]);
  await tab('Playlists');
  await expect(preview).toContainText('..\\Podcasts\\My Tech Podcast_007');
  await save();
  const config = JSON.parse(readFileSync(path.join(folder, 'home', 'config.json'), 'utf8'));
  expect(config.device_profiles).toMatchObject([
    { max_folder_depth: 1, speed: 1.5, split: 'minutes', play_order: 'newest' },
  ]);
});

test('names in the wrong order stay until the better ones are accepted', async ({
  app,
  feeds,
  player,
}) => {
  const { main, device } = app;
  const show = (...days: number[]) => ({
    title: 'Tides',
    episodes: days.map((day, at) => ({ title: ['Ebb', 'Flood'][at], date: `2026-05-0${day}` })),
  });
  await app.subscribe(feeds.publish(show(1, 2)));
  await app.addFolder(player);
  await app.press('Not now');
  await main.getByRole('combobox', { name: 'Profile' }).selectOption('Generic');
  await app.press('Rules…');
  await app.dialog.getByRole('radio', { name: 'How much' }).click();
  await app.dialog.getByLabel('Unplayed episodes of each show').fill('2');
  await app.answer('Save');
  await expect(device.summary).toContainText('2 to add');
  await device.sync('2 added');

  feeds.publish(show(3, 2));
  await app.open('Shows');
  await app.press('Refresh all');
  await app.openDevice(path.basename(player));
  await expect(
    main.getByText('Renaming 2 files fixes that, but the player loses its bookmarks'),
  ).toBeVisible();
  await expect(device.summary).toContainText('No files to change');
  await expectAccessible(app.page);
  await app.press('Review new names');
  await expect(device.summary).toContainText('2 to rename');
  await device.sync('2 renamed');
  expect(filesIn(player)).toEqual(
    ['001 - Flood', '002 - Ebb'].map((name) => `Podcasts/Tides/${name}.mp3`),
  );
  await expect(main.getByText('bookmarks')).toBeHidden();
});
