import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { filesIn } from '#testing/folders.ts';
import { expectAccessible } from '../support/accessibility.ts';
import { TECH_SHOW, test } from './fixtures.ts';

const configIn = (folder: string) =>
  JSON.parse(readFileSync(path.join(folder, 'home/config.json'), 'utf8'));

test('settings are saved, and the downloads move with their folder', async ({
  app,
  feeds,
  folder,
}) => {
  await app.subscribe(feeds.publish(TECH_SHOW));
  await app.episodes.download('Episode about Go');
  await app.open('Settings');
  await expect(app.main).toBeFocused();
  await expect(app.main.getByRole('switch', { name: 'Start at login' })).toBeDisabled();
  await expectAccessible(app.page);

  const find = app.main.getByLabel('Find a setting');
  await find.fill('nextcloud');
  await expect(app.main.getByRole('heading', { level: 2 })).toHaveText(['Other apps']);
  await find.clear();
  await app.press('Storage');
  await expect(app.main.getByLabel('Downloads at a time')).toBeInViewport();
  await app.main.getByLabel('Downloads at a time').fill('5');
  await app.main.getByRole('radio', { name: 'Dark' }).click();
  await expect(app.page.locator('html')).toHaveAttribute('data-theme', 'dark');
  await app.press('Move…');
  await app.dialog.getByRole('textbox').fill(path.join(folder, 'Moved'));
  await app.answer('Move');
  expect(filesIn(path.join(folder, 'Moved'))).toEqual([
    expect.stringContaining('Episode about Go'),
  ]);
  expect(configIn(folder)).toMatchObject({ parallel_downloads: 5, theme: 'dark' });
});

test('profiles are imported, previewed, mended and made active', async ({ app, feeds, folder }) => {
  const { profiles } = app;
  await app.subscribe(feeds.publish(TECH_SHOW));
  await app.open('Device profiles');
  await app.press('Import…');
  await app.dialog.getByRole('textbox').fill('{"device_profiles": [');
  await app.dialog.getByRole('button', { name: 'Import', exact: true }).click();
  await expect(app.dialog.getByRole('alert')).toContainText('JSON');
  await app.dialog
    .getByRole('textbox')
    .fill(
      JSON.stringify({ device_profiles: [{ name: 'Car', filename_template: '{title}.{ext}' }] }),
    );
  await app.answer('Import');
  await expect(profiles.preview).toContainText('Podcasts/Episode about Zig.mp3');

  await profiles.template.fill('{podcast}/{tilte}.{ext}');
  await expect(profiles.editor.getByRole('alert')).toContainText(
    'Unknown token {tilte} at position 11',
  );
  await expect(profiles.editor.locator('mark')).toHaveText('{tilte}');
  await expect(profiles.editor.getByRole('button', { name: 'Save' })).toBeDisabled();
  await expectAccessible(app.page);

  await profiles.template.fill(' {title}');
  await profiles.template.evaluate((input: HTMLInputElement) => input.setSelectionRange(0, 0));
  await app.press('{track:03}');
  await profiles.editor.getByLabel('Use folders').uncheck();
  await expect(
    profiles.preview.getByText('008 Episode about Zig.mp3', { exact: true }),
  ).toBeVisible();

  await app.open('Shows');
  await app.open('Device profiles');
  await profiles.entries.filter({ hasText: 'unsaved' }).click();
  await profiles.save();
  await profiles.editor.getByLabel('Longest name').fill('40');
  await profiles.save();
  await app.main.getByLabel('Active profile').selectOption('Car');
  await expect
    .poll(() => configIn(folder))
    .toMatchObject({
      active_device_profile: 'Car',
      device_profiles: [
        {
          name: 'Car',
          filename_template: '{track:03} {title}',
          preserve_structure: false,
          max_filename_length: 40,
        },
      ],
    });
});
