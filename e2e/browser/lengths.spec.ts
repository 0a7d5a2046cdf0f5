import { expect } from '@playwright/test';
import { joinedMp3 } from '#testing/joined-mp3.ts';
import { playerOf } from '../support/player.ts';
import { test } from './fixtures.ts';

test('a download with a wrong header is listed and played at its real length', async ({
  app,
  feeds,
}) => {
  const player = playerOf(app);
  const video = app.page.locator('video');
  const episodes = [{ title: 'Joined', audio: joinedMp3(), notes: 'The end is at 2:45.' }];
  await app.subscribe(feeds.publish({ title: 'Show', episodes }));
  await app.episodes.download('Joined');
  await expect(app.episodes.row('Joined')).toContainText('3 min');
  await player.start('Joined');
  await player.expectPlayingFrom(0);
  expect(await video.evaluate(({ duration }: HTMLVideoElement) => duration)).toBeCloseTo(180, 0);

  // Across the join, and near the end.
  await video.evaluate((element: HTMLVideoElement) => (element.currentTime = 29));
  await player.expectPlayingFrom(31);
  await app.press('Play from 2:45');
  await player.expectPlayingFrom(166);
});
