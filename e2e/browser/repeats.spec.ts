import path from 'node:path';
import { expect } from '@playwright/test';
import { parseFile } from 'music-metadata';
import { filesIn } from '#testing/folders.ts';
import { repeatingEpisode } from '#testing/repeating-show.ts';
import { expectAccessible } from '../support/accessibility.ts';
import { test } from './fixtures.ts';

test('a repeat is reviewed, and the synced files are shorter by that much', async ({
  app,
  feeds,
  folder,
  player,
}) => {
  const episodes = [1, 2].map((number) => repeatingEpisode(folder, number));
  await app.subscribe(feeds.publish({ title: 'Tides', episodes }));
  await app.episodes.download('Episode 1', 'Episode 2');
  await app.press('Show actions');
  await app.choose('Repeats');
  await app.press('Find repeats');

  // They last 10 and 12 s, less a margin at their edges.
  const intro = app.main.getByRole('listitem', { name: /Near the start, (9|10) s/ });
  const advert = app.main.getByRole('listitem', { name: /1[12] s/ });
  await expect(advert).toContainText('2 times, in 2 of 2 episodes', { timeout: 20_000 });
  await expect(advert.locator('.outline path')).toBeVisible();
  await advert.getByRole('button', { name: 'Play' }).click();
  await advert.getByRole('button', { name: 'Stop' }).click();
  await expect(app.main).toContainText('Nothing is cut from the downloaded episodes. 2 to review.');
  await app.press('Skip all');
  await expect(intro.getByRole('radio', { name: 'Skip' })).toBeChecked();
  await intro.getByRole('radio', { name: 'Keep' }).click();
  await expect(app.main).toContainText(/0:2[34] is cut/);
  await expectAccessible(app.page);

  await app.addFolder(player);
  await app.openDevice('Player');
  await expect(app.device.summary).toContainText('2 to add');
  await expect(app.main).toContainText(/Cuts 2[34] s from 2 episodes/);
  await app.device.sync('2 added');
  const files = filesIn(player);
  expect(files).toHaveLength(2);
  for (const file of files) {
    const { format } = await parseFile(path.join(player, file), { duration: true });
    expect(60 - format.duration).toBeGreaterThan(11);
    expect(60 - format.duration).toBeLessThan(12.1);
  }
});
