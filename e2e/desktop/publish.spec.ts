import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { test } from './fixtures.ts';

test('a show is made and uploaded', async ({ desktop, folder }) => {
  const app = await (await desktop.launch()).window();
  await app.open('Publish');
  await app.press('New show');
  await app.dialog.getByLabel('Name').fill('Tide Tables');
  await app.dialog.getByLabel('Public URL').fill('https://example.org/tides');
  await app.answer('Create');
  await expect(app.main).toContainText('Fill in Author under Details.');
  await app.press('Upload');
  await app.dialog.getByLabel('Upload to').fill(path.join(folder, 'site'));
  await app.answer('Upload');
  await expect(app.toasts).toContainText('3 files uploaded');
  expect(readFileSync(path.join(folder, 'site', 'feed.xml'), 'utf8')).toContain('Tide Tables');
});
