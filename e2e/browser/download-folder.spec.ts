import { mkdirSync, renameSync } from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { filesIn } from '#testing/folders.ts';
import { expectAccessible } from '../support/accessibility.ts';
import { TECH_SHOW, test } from './fixtures.ts';

test('says that the downloads folder is away, and offers a way out', async ({
  app,
  feeds,
  folder,
}) => {
  const downloads = path.join(folder, 'home', 'downloads');
  await app.subscribe(feeds.publish(TECH_SHOW));
  await app.episodes.download('Episode about Go');
  renameSync(downloads, path.join(folder, 'away'));
  mkdirSync(downloads);
  await app.episodes.row('Episode about Zig').getByRole('button', { name: 'Download' }).click();
  await app.open('Downloads');
  const notice = app.main.getByRole('status').filter({ hasText: 'Connect its disk' });
  await expect(notice).toBeVisible();
  await expect(app.main.getByRole('listitem')).toContainText('Waiting');
  await expectAccessible(app.page);

  await app.press('Use this folder…');
  await app.answer('Use this folder');
  await expect(notice).toBeHidden();
  await expect.poll(() => filesIn(downloads)).toEqual(['My Tech Podcast/Episode about Zig.mp3']);
});
