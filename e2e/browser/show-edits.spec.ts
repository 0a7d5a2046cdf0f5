import { expect } from '@playwright/test';
import { publishRichShow } from '#testing/rich-show.ts';
import { expectAccessible } from '../support/accessibility.ts';
import { playerOf } from '../support/player.ts';
import { test } from './fixtures.ts';

test("a show's skips hold in the player, unless the user seeks into one", async ({
  app,
  feeds,
}) => {
  const { page, dialog, episodes } = app;
  const player = playerOf(app);
  const seek = (seconds: number) => player.bar.getByLabel('Position').fill(String(seconds));
  await app.subscribe(publishRichShow(feeds));
  await app.press('Show settings');
  const form = dialog.getByRole('form', { name: 'Skipping and speed' });
  await form.getByLabel('Speed on devices').fill('9');
  await expect(form.getByRole('button', { name: 'Save changes' })).toBeDisabled();
  await form.getByLabel('Speed on devices').fill('1,5');
  await form.getByLabel('Seconds to skip at the start').fill('20');
  await form.getByLabel('Seconds to skip at the end').fill('15');
  await form.getByLabel('Chapters to skip').fill('Werbung, PIER');
  await expectAccessible(page);
  await form.getByRole('button', { name: 'Save changes' }).click();
  await expect(form.getByRole('button', { name: 'Save changes' })).toBeHidden();
  await expect(form.getByLabel('Speed on devices')).toHaveValue(/1.5/);
  await page.keyboard.press('Escape');

  await player.start('Tides');
  await player.expectPlayingFrom(20);
  await expect(player.bar.locator('.player-skip')).toHaveCount(3);
  await seek(29);
  await player.expectPlayingFrom(80);
  await seek(50);
  await player.expectPlayingFrom(51);
  await seek(104);
  await expect(player.bar).toBeHidden();
  await episodes.filter('Unplayed');
  await expect(episodes.rows).toHaveText([/Ropes/]);
});
