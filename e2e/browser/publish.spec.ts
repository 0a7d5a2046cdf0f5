import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { mp3 } from '#testing/audio.ts';
import { staticRoute } from '#testing/feed-server.ts';
import { filesIn, writeFileIn } from '#testing/folders.ts';
import { expectAccessible } from '../support/accessibility.ts';
import { TECH_SHOW, test } from './fixtures.ts';

test('recordings become a podcast in a folder', async ({ app: { page }, folder }) => {
  const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
  const dialog = page.getByRole('dialog');
  const preview = page.getByRole('region', { name: 'Preview' });
  await press('Publish');
  await press('New show');
  await dialog.getByLabel('Name').fill('Tide Tables');
  await dialog.getByLabel('Public URL').fill('https://example.org/tides');
  await press('Create');

  await expect(page.getByText('Drop your recordings here')).toBeVisible();
  const recordings = ['Crabs', 'Kelp', 'Gulls'].map((name) =>
    writeFileIn(folder, `${name}.mp3`, mp3(name)),
  );
  await page
    .locator('input[type=file]')
    .setInputFiles([...recordings, writeFileIn(folder, 'notes.mp3', '<html>')]);
  await expect(page.getByRole('alert')).toContainText('notes.mp3');
  await press('Dismiss');
  await expect(preview).toContainText('3 episodes in the feed');
  await press('Hide Gulls');
  await press('Edit Kelp');
  await dialog.getByLabel('Date').fill('2099-01-01T09:00');
  await press('Save');
  await expect(page.getByRole('listitem').filter({ hasText: 'Kelp' })).toContainText('Scheduled');
  await press('Edit Crabs');
  await press('Add a soundbite');
  await dialog.getByLabel('Length').fill('0:01');
  await dialog
    .locator('input[type=file]')
    .nth(1)
    .setInputFiles(writeFileIn(folder, 'crabs.vtt', 'WEBVTT\n\n00:00.000 --> 00:01.000\nSideways'));
  await expect(dialog).toContainText('.vtt');
  await expectAccessible(page);
  await press('Save');
  await expectAccessible(page);

  await page.getByRole('radio', { name: 'Details' }).click();
  await page.getByRole('radio', { name: 'feed.xml' }).click();
  await page.getByLabel('Elements of your own').fill('<open>');
  await page.getByLabel('Description').fill('The sea & its <tables>');
  await expect(page.getByRole('alert')).toContainText('open');
  await expect(preview).toContainText('The sea');
  await page
    .getByLabel('Elements of your own')
    .fill('<o:tide xmlns:o="https://example.org/o">high</o:tide>');
  await press('Add a person');
  await page.getByRole('group', { name: 'person 1' }).getByLabel('Name').fill('The harbour office');
  await expect(preview).toContainText('The harbour office</podcast:person>');
  await expectAccessible(page);

  const site = path.join(folder, 'site');
  await press('Upload');
  await dialog.getByLabel('Upload to').fill(site);
  await expectAccessible(page);
  await dialog.getByRole('button', { name: 'Upload' }).click();
  await page.getByRole('radio', { name: 'Log' }).click();
  await expect(page.getByRole('log')).toContainText('Uploaded feed.xml');
  const feed = readFileSync(path.join(site, 'feed.xml'), 'utf8');
  expect(feed.match(/<item>|<podcast:soundbite|<podcast:transcript|<o:tide>/g)?.sort()).toEqual([
    '<item>',
    '<o:tide>',
    '<podcast:soundbite',
    '<podcast:transcript',
  ]);
  expect(filesIn(site).filter((name) => name.endsWith('.mp3'))).toEqual([
    expect.stringMatching(/^crabs/),
  ]);
});

test('a locked feed cannot be taken over, and the reason is given', async ({
  app: { page },
  feeds,
}) => {
  const xml =
    '<rss version="2.0" xmlns:podcast="https://podcastindex.org/namespace/1.0"><channel><title>Theirs</title><podcast:locked>yes</podcast:locked></channel></rss>';
  await page.getByRole('button', { name: 'Publish' }).click();
  await page.getByRole('button', { name: 'Start from a feed…' }).click();
  await page.getByLabel('Name').fill('Mine');
  await page.getByLabel('The present feed').fill(feeds.route('/locked', staticRoute(xml)));
  await page.getByLabel('Public URL').fill('https://example.org/');
  await page.getByRole('button', { name: 'Create' }).click();
  await expect(page.getByRole('alert')).toContainText('locked');
});

test('feeds are checked, merged and saved', async ({ app: { page }, feeds, folder }) => {
  const url = feeds.publish(TECH_SHOW);
  await page.getByRole('button', { name: 'Feed tools' }).click();
  await page.getByLabel('Feed URL').fill(url);
  await page.keyboard.press('Enter');
  await expect(page.getByText('RSS 2.0, 3 episodes')).toBeVisible();
  await expectAccessible(page);

  await page.getByRole('radio', { name: 'Convert and merge' }).click();
  await page.getByLabel('Feed URL').fill(url);
  await page.keyboard.press('Enter');
  await page
    .locator('input[type=file]')
    .setInputFiles(writeFileIn(folder, 'copy.xml', await (await fetch(url)).text()));
  await page.getByLabel('Format').selectOption('rss1.0');
  await page.getByLabel('No titles that match').fill('zig');
  await page.getByRole('button', { name: 'Merge', exact: true }).click();
  await expect(page.getByText('The feed is ready, with 2 episodes.')).toBeVisible();
  await expectAccessible(page);
  const saved = page.waitForEvent('download');
  await page.getByRole('button', { name: 'Save…' }).click();
  expect(readFileSync(await (await saved).path(), 'utf8')).toContain('<rdf:RDF');
});
