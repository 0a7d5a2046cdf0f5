import { expect } from '@playwright/test';
import { mp3 } from '#testing/audio.ts';
import { staticRoute } from '#testing/feed-server.ts';
import { writeFileIn } from '#testing/folders.ts';
import { FREESOUND_KEY, serveFreesound, zipOf } from '#testing/sounds.ts';
import { expectAccessible } from '../support/accessibility.ts';
import type { AppWindow } from '../support/window.ts';
import { test } from './fixtures.ts';

const button = ({ page }: AppWindow, name: string) =>
  page.getByRole('button', { name, exact: true });
const box = ({ page }: AppWindow, name: string) => page.getByRole('checkbox', { name });

async function addToNewPack(app: AppWindow, source: string) {
  await app.open('Sampler');
  await app.press('New pack');
  await app.dialog.getByLabel('Name').fill('Bits');
  await app.answer('Create');
  await app.main
    .getByRole('button', { name: /^Add( sounds)?$/ })
    .first()
    .click();
  await app.choose(source);
}

test('sounds are picked from an imported sample pack', async ({ app, feeds, folder }) => {
  const { page } = app;
  const kit = zipOf([
    ...['Kick', 'Snare', 'Tom <b>'].map((name) => ({
      name: `Drums/${name}.mp3`,
      content: mp3(name),
    })),
    { name: 'Licence.txt', content: 'Free to use in <b>your</b> music.' },
    { name: '../outside.wav' },
  ]);
  const slow = feeds.route('/slow.zip', (_, response) => {
    response.writeHead(200, { 'content-length': 2000 }).write(Buffer.alloc(1000));
  });
  const sets = [
    { key: 'kit', name: 'Dusty drums', url: feeds.route('/kit.zip', staticRoute(kit)) },
  ];
  await addToNewPack(app, 'A sample pack');
  const chooser = page.waitForEvent('filechooser');
  await button(app, 'Import data.json…').click();
  await (await chooser).setFiles(writeFileIn(folder, 'data.json', JSON.stringify({ sets })));
  await expect(app.dialog).toContainText('Imported 1 sample pack.');

  await button(app, 'Add a URL…').click();
  await page.getByLabel('Name', { exact: true }).fill('Tape loops');
  await page.getByLabel('URL of the ZIP archive').fill(slow);
  await page.keyboard.press('Enter');
  await button(app, 'Download Tape loops').click();
  await expect(app.dialog).toContainText('1.0 kB of 2.0 kB');
  await expectAccessible(page);
  await app.dialog.getByRole('button', { name: 'Stop' }).click();
  await expect(app.dialog.getByRole('progressbar')).toHaveCount(0);

  await button(app, 'Download Dusty drums').click();
  await box(app, 'Snare').click();
  await box(app, 'Tom').click({ modifiers: ['Shift'] });
  await page.getByText('Licence.txt').click();
  await expect(page.getByText('Free to use in <b>your</b> music.')).toBeVisible();
  await expectAccessible(page);
  await app.answer('Add 2 sounds');
  await expect(app.toasts).toContainText('Added 2 sounds.');
  await expect(app.main).toContainText('Snare');
  await expect(app.main).not.toContainText('Kick');

  await app.main.locator('input[type=file]').setInputFiles(writeFileIn(folder, 'Kit.zip', kit));
  await expect(app.main).toContainText('Kick');
});

test('Freesound is searched with a key, heard, and picked from across pages', async ({
  app,
  feeds,
}) => {
  const { page, dialog } = app;
  serveFreesound(feeds, 35);
  await app.open('Settings');
  await page.getByLabel('Freesound URL').fill(feeds.origin);
  await app.press('Save');
  await addToNewPack(app, 'Freesound');
  await page.getByLabel('API key').fill('wrong');
  await page.keyboard.press('Enter');
  await page.getByLabel('Search Freesound').fill('rain');
  await page.keyboard.press('Enter');
  await expect(dialog.getByRole('alert')).toContainText('does not accept your key');
  await button(app, 'Change the key').click();
  await page.getByLabel('API key').fill(FREESOUND_KEY);
  await page.keyboard.press('Enter');
  await dialog.getByRole('button', { name: 'Search' }).click();

  await box(app, 'Rain 3.wav').check();
  await expect(dialog).toContainText('Credit the author; no commercial use');
  const heard = page.waitForResponse(/media\/source\//);
  await button(app, 'Play Rain 1.wav').click();
  expect((await heard).ok()).toBe(true);
  await button(app, 'Stop Rain 1.wav').click();
  await button(app, 'Next page').click();
  await box(app, 'Rain 32.wav').check();
  await expectAccessible(page);
  await app.answer('Add 2 sounds');
  await expect(app.main).toContainText('Rain 32');
});
