import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { expect } from '@playwright/test';
import { writeFileIn } from '#testing/folders.ts';
import { LAUNCHER } from '../cli/podferry.ts';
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

test("the welcome screen's Import names a wrong file, and restores a backup", async ({
  app,
  feeds,
  folder,
}) => {
  const { page } = app;
  const dialog = page.getByRole('dialog');
  const other = path.join(folder, 'other');
  const words = ['--home', other, 'add', feeds.publish(TECH_SHOW)];
  await promisify(execFile)(process.execPath, [LAUNCHER, ...words]);
  const packed = gzipSync(readFileSync(path.join(other, 'library.db')));
  const backup = writeFileIn(folder, 'old.db.gz', packed);

  await page.getByRole('button', { name: 'Import…' }).click();
  await dialog
    .locator('input[type=file]')
    .setInputFiles(writeFileIn(folder, 'page.opml', '<html>'));
  await expect(dialog.getByRole('alert')).toHaveText('page.opml: It is a web page, not OPML.');
  await dialog.locator('input[type=file]').setInputFiles(backup);
  await page.getByRole('button', { name: 'Restore', exact: true }).click();
  await expect(app.toasts).toContainText('The library is restored.');
  await app.open('Shows');
  await expect(app.showCard(TECH_SHOW.title)).toBeVisible();
});
