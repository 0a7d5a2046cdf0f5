import { expect } from '@playwright/test';
import { publishRichShow } from '#testing/rich-show.ts';
import { playerOf } from '../support/player.ts';
import { test } from './fixtures.ts';

test('plays and seeks, streamed and then downloaded', async ({ desktop, server }) => {
  const app = await (await desktop.launch()).window();
  const player = playerOf(app);
  await app.subscribe(publishRichShow(server));
  await player.start('Tides');
  await player.expectPlayingFrom(0);
  await player.bar.getByLabel('Position').fill('90');
  await player.expectPlayingFrom(90);
  await player.press('Close the player');

  await app.episodes.download('Tides');
  await player.start('Tides');
  await player.expectPlayingFrom(90);
  expect((await player.media()).currentSrc).toContain('media/audio/');
  await player.tab('Transcript');
  await app.main.getByText('Meet me').click();
  await player.expectPlayingFrom(40);
});
