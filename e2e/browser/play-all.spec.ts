import { expect } from '@playwright/test';
import { staticRoute } from '#testing/feed-server.ts';
import { rss } from '#testing/feeds.ts';
import { publishRichShow, TIDES_AUDIO } from '#testing/rich-show.ts';
import { expectAccessible } from '../support/accessibility.ts';
import { playerOf } from '../support/player.ts';
import { test } from './fixtures.ts';

test('keys drive the player, and rows follow it', async ({ app, feeds }) => {
  const { page, episodes } = app;
  const { keyboard } = page;
  const player = playerOf(app);
  const row = episodes.row('Tides');
  await app.subscribe(publishRichShow(feeds));
  await row.click();
  await keyboard.press('Space');
  await player.expectPlayingFrom(0);
  await expect(row).toContainText('Playing');

  await player.bar.getByLabel('Position').click();
  await keyboard.press('Space');
  await expect(row).toContainText(/Paused.*(1 min|5\d s) left/);
  await keyboard.press('k');
  await expect(row).toContainText('Playing');

  // Space leaves a clicked button alone, and presses one that the keyboard reached.
  await player.press('Mute');
  await keyboard.press('Space');
  await expect(row).toContainText('Paused');
  await expect(page.locator('video')).toHaveJSProperty('muted', true);
  await keyboard.press('Tab');
  await keyboard.press('Shift+Tab');
  await keyboard.press('Space');
  await expect(page.locator('video')).toHaveJSProperty('muted', false);
  for (const key of ['-', '-', '+']) await keyboard.press(key);
  await expect(page.locator('video')).toHaveJSProperty('volume', 0.9);
  await expect(row).toContainText('Paused');
  await expectAccessible(page);

  const speed = player.bar.getByLabel('Speed');
  await app.open('Settings');
  await app.main.getByLabel('Default speed').selectOption('1.5');
  await expect(speed).toHaveValue('1.5');
  await keyboard.press('>');
  await expect(page.locator('video')).toHaveJSProperty('playbackRate', 1.75);
  await speed.selectOption('Default');
  await expect(speed).toHaveValue('1.5');

  await page.getByLabel('Search the library').pressSequentially('meet k');
  expect((await player.media()).paused).toBe(true);
  await page.getByLabel('Search the library').fill('');
  await player.press('Close the player');
  await app.open('Episodes');
  await expect(row.getByRole('img', { name: /^[4-7]\d% heard/ })).toBeVisible();

  await episodes.download('Tides');
  await page.getByLabel('Search the library').fill('meet me');
  await expect(page.getByRole('region', { name: 'In transcripts' })).toContainText('café');
  await expect(app.main).not.toContainText('No episode matches');
});

test('Play all skips dead episodes, and stops when all are dead', async ({ app, feeds }) => {
  const { episodes } = app;
  const player = playerOf(app);
  const titles = ['Gone', 'Fine', 'Noise', 'Last'];
  const serve = (title, content = TIDES_AUDIO) =>
    feeds.route(`/${title}.mp3`, staticRoute(content, 'audio/mpeg'));
  const kill = (title) =>
    feeds.route(`/${title}.mp3`, (_request, response) => response.writeHead(404).end());
  const items = titles.map(
    (title, at) => `<item><title>${title}</title><pubDate>${9 - at} May 2025 08:00:00 GMT</pubDate>
      <enclosure url="${serve(title)}" type="audio/mpeg"/></item>`,
  );
  kill('Gone');
  serve('Noise', Buffer.from('not audio'));
  await app.subscribe(
    feeds.route('/feed.xml', staticRoute(rss(`<title>Mixed</title>${items.join('')}`))),
  );
  await app.press('Play all');
  await expect(app.toasts).toContainText(/Skipped “Gone”.*404/);
  await player.expectPlayingFrom(0);
  await expect(episodes.row('Gone')).toContainText('Could not play');
  await player.bar.getByLabel('Position').fill('119');
  await expect(episodes.row('Last')).toContainText('Playing');
  await expect(app.toasts).toContainText('2 episodes could not be played');
  await player.expectPlayingFrom(0);
  await player.bar.getByLabel('Position').fill('119');
  await expect(player.bar).toBeHidden();

  await app.open('Queue');
  await expect(episodes.rows).toHaveText([/Gone/, /Noise/]);
  await app.press('Play all');
  await expect(player.bar.getByRole('alert')).toContainText('404');
  await expect(player.bar).toContainText('Gone');
  serve('Gone');
  await player.press('Try again');
  await player.expectPlayingFrom(0);
});
