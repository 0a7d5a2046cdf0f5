import { randomInt } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, type Locator } from '@playwright/test';
import { createExfatStick, exfatSkipReason } from '#testing/exfat.ts';
import { filesIn } from '#testing/folders.ts';
import { chimesMp3 } from '../../electron/core/extras/demo/chimes.ts';
import { expectAccessible } from '../support/accessibility.ts';
import { test } from './fixtures.ts';

const skip = exfatSkipReason();
const valueOf = async (slider: Locator) => Number(await slider.getAttribute('aria-valuenow'));
const button = (scope: Locator, name: string) => scope.getByRole('button', { name, exact: true });

test('a region of an episode is exported, copied to a card and previewed', async ({
  app,
  feeds,
  folder,
}) => {
  test.skip(skip !== null, skip ?? '');
  const { page, dialog } = app;
  const label = `REELS${randomInt(10, 100)}`;
  const card = createExfatStick(label);
  try {
    await app.subscribe(
      feeds.publish({ title: 'Bells', episodes: [{ title: 'Chimes', audio: chimesMp3(1, 40) }] }),
    );
    await app.episodes.row('Chimes').click({ button: 'right' });
    await app.choose('Send to sampler');
    await button(dialog, 'Download').click();

    const slider = (name: string) => dialog.getByRole('slider', { name });
    await expect(dialog.locator('.track-detail')).toHaveAttribute('aria-busy', 'false');
    const { width } = await slider('Playhead').boundingBox();
    const at = (share: number) => ({ x: width * share, y: 50 });
    await slider('Playhead').dragTo(slider('Playhead'), {
      sourcePosition: at(0.25),
      targetPosition: at(0.5),
    });
    expect(await valueOf(slider('Selection start'))).toBeCloseTo(10, 0);
    await slider('Playhead').click({ position: at(0.3) });
    await page.keyboard.press('m');
    await slider('Marker 1').press('Shift+ArrowRight');
    await expectAccessible(page);
    const [start, marker, end] = await Promise.all(
      ['Selection start', 'Marker 1', 'Selection end'].map((name) => valueOf(slider(name))),
    );
    expect([marker, end].map(Math.round)).toEqual([16, 20]);
    await dialog.getByLabel('Pack').selectOption('New pack for Morphagene');
    await app.answer('Add to pack');
    await expect(
      app.main.getByRole('option', { name: 'mg1: Chimes' }).locator('path'),
    ).toBeVisible();

    await app.press('Export');
    await dialog.getByLabel('Full path of the folder').fill(path.join(folder, 'out'));
    await button(dialog, 'Export').click();
    await expect(dialog).toContainText('Exported 1 file');
    await app.answer('Close');
    const reel = readFileSync(path.join(folder, 'out', 'mg1.wav'));
    const frames = reel.readUInt32LE(reel.indexOf('data') + 4) / 8;
    expect(frames / 48_000).toBeCloseTo(end - start, 2);
    expect(reel.readUInt32LE(reel.length - 4) / 48_000).toBeCloseTo(marker - start, 2);

    card.plugIn();
    await app.press('Copy to card');
    await dialog.getByRole('combobox', { name: 'Card' }).selectOption({ label });
    await expect(dialog.getByRole('list', { name: 'Copy plan' })).toContainText('mg1.wav');
    expect(filesIn(card.path)).toEqual([]);
    await expectAccessible(page);
    await button(dialog, 'Copy').click();
    await expect(dialog).toContainText('2 added');
    await app.answer('Close');
    expect(readFileSync(path.join(card.path, 'mg1.wav')).equals(reel)).toBe(true);

    await app.press('All packs');
    await app.press('Preview a card');
    await dialog.getByRole('combobox', { name: 'Card' }).selectOption({ label });
    await expect(dialog.locator('.splice')).toBeVisible();
    await page.keyboard.press(']');
    await expect(dialog.getByRole('timer')).toHaveText(/^0:0(5\.9|6\.[01])/);
    await page.keyboard.press('Delete');
    await button(dialog.filter({ hasText: 'only copy' }), 'Delete').click();
    await expect(dialog).toContainText('no WAV or RAW files');
    expect(filesIn(card.path)).toEqual(['CREDITS.txt']);
  } finally {
    card.dispose();
  }
});

test('slots are rearranged, a sound is edited, and .raw files play', async ({ app, folder }) => {
  const { page, dialog, main } = app;
  const files = ['hit 10', 'hit 2'].map((name, seed) => {
    writeFileSync(path.join(folder, `${name}.mp3`), chimesMp3(seed, 12));
    return path.join(folder, `${name}.mp3`);
  });
  await app.open('Sampler');
  await app.press('New pack');
  await dialog.getByLabel('Name').fill('Stations');
  await app.answer('Create');
  await main.locator('input[type=file]').setInputFiles(files);
  const slot = (name: string) => main.getByRole('option', { name: new RegExp(`^${name}`) });
  await expect(slot('0: hit 2')).toBeVisible();

  await main.getByRole('listbox', { name: 'Slots' }).press('Shift+ArrowRight');
  await expect(slot('0: hit 10')).toBeVisible();
  await page.keyboard.press('Shift+PageDown');
  await expect(button(main, 'Bank 1, 1 of 48 used')).toHaveAttribute('aria-pressed', 'true');
  await slot('1: hit 2').dragTo(slot('3: free'));
  await expect(slot('3: hit 2')).toBeVisible();

  await main.getByRole('listbox', { name: 'Slots' }).press('Enter');
  await main.getByLabel('End', { exact: true }).fill('4');
  await main.getByLabel('Tempo').fill('0.5');
  await expect(slot('3: hit 2, 8.0 s')).toBeVisible();
  await expectAccessible(page);

  await app.press('Preview');
  await expect(dialog.getByRole('option').first()).toContainText('0/0.raw');
  await page.keyboard.press('ArrowDown');
  await expect(dialog.getByRole('option', { selected: true })).toHaveText('1/3.raw8.0 s');
  await page.keyboard.press('Space');
  const clock = dialog.getByRole('timer');
  await expect(clock).not.toHaveText('0:00.000');
  await page.keyboard.press('Space');
  await page.keyboard.press('.');
  await expect(clock).toHaveText(/^0:0[5-8]/);
  await expectAccessible(page);
  await page.keyboard.press('Delete');
  await button(dialog.filter({ hasText: 'from the pack?' }), 'Remove').click();
  await expect(dialog.getByRole('option').first()).toBeVisible();
  await expect(dialog.getByRole('option', { name: '1/3.raw' })).toHaveCount(0);
});
