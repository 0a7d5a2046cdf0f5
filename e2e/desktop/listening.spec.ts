import { expect } from '@playwright/test';
import { staticRoute } from '#testing/feed-server.ts';
import { publishRichShow, TIDES_AUDIO } from '#testing/rich-show.ts';
import { playerOf } from '../support/player.ts';
import { test } from './fixtures.ts';

test('plays and seeks, streamed and then downloaded', async ({ desktop, server }) => {
  const podferry = await desktop.launch();
  const app = await podferry.window();
  const player = playerOf(app);
  await app.subscribe(publishRichShow(server));
  await player.start('Tides');
  await player.expectPlayingFrom(0);
  await player.bar.getByLabel('Position').fill('90');
  await player.expectPlayingFrom(90);
  await podferry.chooseInMenuBar('Faster');
  await expect(player.bar.getByLabel('Speed')).toHaveValue('1.1');
  await app.page.keyboard.press('Space');
  await expect(app.episodes.row('Tides')).toContainText('Paused');
  await player.press('Close the player');

  await app.episodes.download('Tides');
  await player.start('Tides');
  await player.expectPlayingFrom(90);
  expect((await player.media()).currentSrc).toContain('media/audio/');
  await player.tab('Transcript');
  await app.main.getByText('Meet me').click();
  await player.expectPlayingFrom(40);
});

test('a stream whose server goes away says so, and goes on from its place', async ({
  desktop,
  server,
}) => {
  const app = await (await desktop.launch()).window();
  const player = playerOf(app);
  await app.subscribe(publishRichShow(server));
  let connection;
  server.route('/tides.mp3', (request, response) => {
    if (connection) return void request.socket.destroy();
    connection = request.socket;
    response.setHeader('content-length', TIDES_AUDIO.length);
    response.write(TIDES_AUDIO.subarray(0, TIDES_AUDIO.length / 4));
  });
  await player.start('Tides');
  await player.expectPlayingFrom(0);
  connection.destroy();
  await player.bar.getByLabel('Position').fill('90');
  await expect(player.bar.getByRole('alert')).toContainText('This could not be played.');
  server.route('/tides.mp3', staticRoute(TIDES_AUDIO));
  await player.press('Try again');
  await player.expectPlayingFrom(90);
});
