import { readFileSync } from 'node:fs';
import path from 'node:path';
import { execFileSync } from 'node:child_process';
import ffmpeg from '@ffmpeg-installer/ffmpeg';
import { expect } from '@playwright/test';
import { staticRoute } from '#testing/feed-server.ts';
import { publishRichShow } from '#testing/rich-show.ts';
import { expectAccessible } from '../support/accessibility.ts';
import { playerOf } from '../support/player.ts';
import { test } from './fixtures.ts';

test('streams with chapters and a transcript, resumes, and plays on', async ({ app, feeds }) => {
  const { page, episodes } = app;
  const player = playerOf(app);
  await app.subscribe(publishRichShow(feeds));
  await episodes.row('Ropes').click({ button: 'right' });
  await app.choose('Add to the queue');
  await player.start('Tides');
  await player.expectPlayingFrom(0);
  await player.bar.getByLabel('Speed').selectOption('1.5');

  await expect(episodes.details.getByRole('button', { name: 'Play from' })).toHaveText(['1:05']);
  await app.press('Play from 1:05');
  await player.expectPlayingFrom(65);
  expect(feeds.requestsFor('/map.png')).toEqual([]);
  await app.press('Load this show’s pictures');
  await expect(page.getByAltText('Map')).not.toHaveJSProperty('naturalWidth', 0);

  await player.tab('Chapters');
  const chapters = page.getByRole('list', { name: 'Chapters' });
  await expect(chapters.getByRole('button')).toHaveText([/Low water/, /The pier/, /<b>High/]);
  await expect(chapters.getByRole('link')).toHaveCount(1);
  await expect(player.bar.locator('.player-mark')).toHaveCount(2);
  await chapters.getByText('The pier', { exact: true }).click();
  await player.expectPlayingFrom(30);
  await expect
    .poll(() =>
      page.evaluate(() => {
        const { title, album, artwork } = navigator.mediaSession.metadata!;
        return [title, album, artwork.length];
      }),
    )
    .toEqual(['Tides', 'The pier', 1]);

  await page.keyboard.press('l');
  await player.tab('Transcript');
  await expect(
    page.getByRole('list', { name: 'Transcript' }).locator('[aria-current]'),
  ).toContainText('café. <script>');
  await page.keyboard.press('k');
  await expectAccessible(page);
  expect(await page.evaluate(() => 'ran' in window)).toBe(false);
  expect([...feeds.requestsFor('/frame'), ...feeds.requestsFor('/pixel.png')]).toEqual([]);

  const { currentTime } = await player.media();
  await page.reload();
  await player.press('Play');
  await player.expectPlayingFrom(currentTime);
  expect((await player.media()).playbackRate).toBe(1.5);

  await page.getByLabel('Search the library').fill('cafe');
  await page.getByRole('region', { name: 'In transcripts' }).getByText('café').click();
  await player.expectPlayingFrom(40);
  await expect(app.heading('Tides')).toBeVisible();

  await player.press('Sleep timer');
  await app.choose('At the end of the chapter');
  await player.bar.getByLabel('Position').fill('79');
  await expect(player.bar.getByRole('button', { name: 'Play', exact: true })).toBeVisible();
  await player.bar.getByLabel('Position').fill('119');
  await player.press('Play');
  await expect(player.bar).toContainText('Ropes');
  await player.expectPlayingFrom(0);
  await app.press('Harbour');
  await episodes.filter('Unplayed');
  await expect(episodes.rows).toHaveText([/Ropes/]);

  await page.getByLabel('Search the library').fill('港');
  await app.press('Open 1:30 in the sampler');
  await expect(app.dialog).toContainText('Tides');
});

test('plays a live stream, a trailer, a soundbite and a video, and explains a failure', async ({
  app,
  feeds,
  folder,
}) => {
  const { page } = app;
  const player = playerOf(app);
  const film = path.join(folder, 'film.webm');
  execFileSync(ffmpeg.path, [
    '-v',
    'error',
    '-f',
    'lavfi',
    '-i',
    'testsrc=d=20:s=160x90:r=2',
    film,
  ]);
  const url = feeds.route('/film.webm', staticRoute(readFileSync(film), 'video/webm'));
  await app.subscribe(
    publishRichShow(
      feeds,
      `<item><title>Film</title><enclosure url="${url}" type="video/webm"/></item>`,
    ),
  );
  await expect(app.statusBar).toContainText('Live now: Harbour');
  await app.press('Listen live');
  await player.expectPlayingFrom(0);

  await app.press('People and links');
  await app.dialog.getByRole('button', { name: 'Subscribe: A friend' }).click();
  await expect(app.dialog.getByRole('button', { name: 'Open: Friendly Show' })).toBeVisible();
  await expectAccessible(page);
  await app.answer('Play: Coming up');
  await expect(player.bar).toContainText('Coming up');
  await player.expectPlayingFrom(0);

  await app.episodes.row('Tides').click();
  await app.main.getByText('Best bit').click();
  await expect(player.bar).toBeHidden();
  await expect(
    app.episodes.details.getByRole('button', { name: 'Play', exact: true }),
  ).toBeVisible();

  await player.start('Film');
  await expect(page.locator('video')).toBeVisible();
  await player.expectPlayingFrom(0);

  feeds.route('/ropes.mp3', (_request, response) => response.writeHead(404).end());
  await app.episodes.row('Ropes').click();
  await page.keyboard.press('p');
  await expect(player.bar.getByRole('alert')).toContainText('404');
});
