import path from 'node:path';
import { expect } from '@playwright/test';
import { filesIn, writeFileIn } from '#testing/folders.ts';
import { test } from './fixtures.ts';

test('the settings show which ffmpeg is used, and clear the cache', async ({ app, folder }) => {
  const cache = path.join(folder, 'home/cache/processed');
  writeFileIn(cache, 'old.mp3', Buffer.alloc(3_000_000));
  await app.open('Settings');
  const field = app.main.getByLabel('Path to ffmpeg');
  await expect(field).toHaveAccessibleDescription(/Using ffmpeg/);
  await expect(app.main).toContainText(/The cache holds 3(\.0)? MB/);

  await field.fill(path.join(folder, 'nothing'));
  await field.press('Enter');
  await expect(app.main.getByRole('alert')).toContainText('There is no program at');
  await field.fill('');
  await app.press('Clear the cache');
  await expect(app.main).toContainText('The cache is empty.');
  await expect(field).toHaveAccessibleDescription(/Using ffmpeg/);
  expect(filesIn(cache)).toEqual([]);
});
