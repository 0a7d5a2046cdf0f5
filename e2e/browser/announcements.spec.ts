import { expect } from '@playwright/test';
import { expectAccessible } from '../support/accessibility.ts';
import { TECH_SHOW, test } from './fixtures.ts';

test('announcements are chosen in the set-up, then edited and heard', async ({
  app,
  feeds,
  player,
}) => {
  const { main, page } = app;
  const { editor, preview, entries } = app.profiles;
  await app.subscribe(feeds.publish({ ...TECH_SHOW, episodes: TECH_SHOW.episodes.slice(0, 1) }));
  await app.addFolder(player);
  const offer = main.getByLabel('Announce each episode');
  await main.getByLabel('Kind of player').selectOption('Rockbox');
  await expect(offer).toBeHidden();
  await main.getByLabel('Kind of player').selectOption('Shokz OpenSwim');
  await expect(offer).not.toBeChecked();
  await offer.check();
  await app.press('Set up and fill');
  await expect(app.device.report).toContainText('1 added');

  await app.device.editProfile();
  await editor.getByRole('radio', { name: 'Voice' }).click();
  await expect(editor.getByLabel('Announce each file')).toBeChecked();
  await expect(preview).toHaveText('My Tech Podcast. Episode about Go.');
  const template = editor.getByLabel('What is said');
  const listen = editor.getByRole('button', { name: 'Listen' });
  await editor.getByRole('button', { name: '{track}' }).click();
  await expect(preview).toHaveText('My Tech Podcast. Episode about Go. 6.');
  await template.fill('{titel}');
  await expect(template).toHaveAccessibleDescription(/Unknown token \{titel\}/);
  await expect(listen).toBeDisabled();
  await template.fill('Number {track}');
  await listen.click();
  await expect(editor.getByRole('status', { name: 'Voice' })).toContainText('Spoken by Podferry');
  await expect(listen).toBeVisible();
  await expectAccessible(page);
  await app.profiles.save();

  await entries.filter({ hasText: 'Shokz OpenSwim', hasNotText: 'announcements' }).click();
  await expect(editor.getByLabel('Announce each file')).not.toBeChecked();
});
