import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { writeFileIn } from '#testing/folders.ts';
import { expectAccessible } from '../support/accessibility.ts';
import { TECH_SHOW, test } from './fixtures.ts';

test('an OPML file is previewed, imported with a report, and exported again', async ({
  app,
  feeds,
  folder,
}) => {
  const { page } = app;
  const url = feeds.publish(TECH_SHOW);
  const opml = `<opml><body><outline text="Work"><outline text="Tech" xmlUrl="${url}"/></outline><outline text="Dead" xmlUrl="${feeds.origin}/dead"/></body></opml>`;
  await page.getByRole('button', { name: 'Import…' }).click();
  await expectAccessible(page);
  await page
    .getByRole('dialog')
    .locator('input[type=file]')
    .setInputFiles(writeFileIn(folder, 'shows.opml', opml));

  await expect(
    page.getByRole('list', { name: 'Shows to import' }).getByRole('listitem'),
  ).toHaveText(['TechWork', 'Dead']);
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Import', exact: true }).click();
  await expect(page.getByRole('dialog')).toContainText('1 of 2 shows in your library');
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText('404');
  await page.getByRole('button', { name: 'Close' }).click();

  await page.getByRole('button', { name: 'Import or export' }).click();
  const saved = page.waitForEvent('download');
  await page.getByRole('menuitem', { name: 'Export as OPML…' }).click();
  expect(readFileSync(await (await saved).path(), 'utf8')).toContain(`xmlUrl="${url}"`);
});
