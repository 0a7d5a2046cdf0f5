import { expect } from '@playwright/test';
import { feedLink, serveDirectory, servePage, servePrivately } from '#testing/directories.ts';
import { staticRoute } from '#testing/feed-server.ts';
import { COVERS } from '../../electron/core/extras/demo/covers.ts';
import { paint } from '../../electron/core/extras/demo/paint.ts';
import { expectAccessible } from '../support/accessibility.ts';
import type { AppWindow } from '../support/window.ts';
import { TECH_SHOW, test } from './fixtures.ts';

const button = ({ page }: AppWindow, name: string) =>
  page.getByRole('button', { name, exact: name === 'Save' });

async function find({ page }: AppWindow, text: string) {
  await page.getByLabel('Search or feed URL').fill(text);
  await page.getByLabel('Search or feed URL').press('Enter');
}

test('a show is found by a search, and a private one through its page', async ({ app, feeds }) => {
  const { page, dialog } = app;
  const feedUrl = feeds.publish({
    ...TECH_SHOW,
    author: 'Tech Radio',
    cover: paint(COVERS.circuit),
  });
  const apple = serveDirectory(feeds, 'apple', [
    {
      collectionName: TECH_SHOW.title,
      artistName: 'Tech Radio',
      trackCount: 3,
      feedUrl,
      artworkUrl100: `${feeds.origin}/show/cover`,
    },
    { collectionName: 'Tech <b>Plus</b>' },
  ]);
  await app.open('Settings');
  for (const [name, address] of [
    ['Apple Podcasts', apple],
    ['Podcast Index', feeds.origin],
  ] as const) {
    await page.getByLabel(`${name} URL`).fill(address);
    await app.press('Save');
    await expect(button(app, 'Save')).toHaveCount(0);
  }
  await app.open('Shows');
  await find(app, 'tech');
  const results = page.getByRole('list', { name: 'Search results' });
  await expect(results.getByRole('button')).toHaveText([/My Tech/, /<b>Plus<\/b>No public feed/]);
  await expect(app.main).toContainText('Podcast Index could not be searched');
  await expect(results.locator('img')).not.toHaveJSProperty('naturalWidth', 0);
  await expectAccessible(page);
  await button(app, TECH_SHOW.title).click();
  await expect(page.getByRole('list', { name: 'Latest episodes' })).toContainText('Zig');
  await app.press('Subscribe');
  await expect(app.heading(TECH_SHOW.title)).toBeVisible();

  await page.keyboard.press('n');
  const silent = feeds.route('/silent', () => undefined);
  await find(app, silent);
  await button(app, 'Stop').click();
  await expect(page.getByRole('progressbar', { includeHidden: true })).toHaveCount(0);

  const bonus = feeds.publish({ title: 'Bonus', slug: 'bonus', episodes: [{ title: 'Extra' }] });
  const locked = await servePrivately(feeds, '/members', bonus, [
    'authorization',
    `Basic ${btoa('ann:tide')}`,
  ]);
  await find(app, servePage(feeds, '/site', feedLink(feedUrl) + feedLink('members')));
  await dialog.getByRole('button', { name: TECH_SHOW.title }).click();
  await expect(dialog).toContainText('Already subscribed');
  await expectAccessible(page);
  await button(app, 'Back to the list').click();
  await button(app, locked).click();
  await dialog.getByLabel('User name').fill('ann');
  await button(app, 'Log in').click();
  await expect(dialog.getByRole('alert')).toContainText('did not accept');
  await dialog.getByLabel('Password').fill('tide');
  await button(app, 'Log in').click();
  await app.answer('Subscribe');
  await expect(app.episodes.rows).toHaveText([/Extra/]);
});

test("a show's older pages, health and settings", async ({ app, feeds }) => {
  const { page, dialog } = app;
  const older = feeds.publish(TECH_SHOW);
  const xml = `<rss version="2.0" xmlns:atom="http://www.w3.org/2005/Atom"><channel>
    <title>Salt & Stone</title><atom:link rel="next" href="${older}"/>
    <item><title>Newest</title><enclosure url="${feeds.origin}/new.mp3"/></item></channel></rss>`;
  await app.subscribe(feeds.route('/paged', staticRoute(xml)));
  await app.press('Load older episodes');
  await expect(app.episodes.rows).toHaveCount(4);
  await expect(button(app, 'Load older episodes')).toHaveCount(0);

  await app.press('Show actions');
  await app.choose('Feed health');
  await expect(dialog.getByRole('list', { name: 'Errors' })).toHaveText(
    /^Line 2.*To fixWrite &amp;/,
  );
  await expect(dialog.getByRole('list', { name: 'Warnings' })).toContainText('itunes:image');
  await expectAccessible(page);
  await app.answer('Close');

  await app.press('Show settings');
  await dialog.getByLabel('Check for new episodes').selectOption('Every 3 days');
  await expect(dialog).toContainText(/Next refresh: \d/);
  await dialog.getByLabel('New tag').fill('Rocks, mostly');
  await button(app, 'Add tag').click();
  await dialog.getByRole('switch', { name: 'Pause this show' }).click();
  await button(app, 'Add a login').click();
  await dialog.getByLabel('Extra headers').fill('X-Key: 12');
  await expectAccessible(page);
  await button(app, 'Save login').click();
  await expect(dialog).toContainText('A login is saved');
  expect(feeds.requestsFor('/paged').at(-1)?.headers['x-key']).toBe('12');
  await app.answer('Close');
  await expect(app.main).toContainText('PausedRocks, mostly');
  await app.open('Shows');
  await expect(app.showCard('Salt & Stone')).toContainText('Paused');

  feeds.route('/paged', (_request, response) => response.writeHead(410).end());
  await app.showCard('Salt & Stone').click();
  await app.press('Refresh');
  await expect(app.main).toContainText('taken this feed down');
  await app.open('Shows');
  await expect(app.showCard('Salt & Stone')).toContainText('Ended');
});
