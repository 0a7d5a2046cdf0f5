import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { staticRoute } from '#testing/feed-server.ts';
import { item, rss } from '#testing/feeds.ts';
import { expectAccessible } from '../support/accessibility.ts';
import { TECH_SHOW, test } from './fixtures.ts';

const SEA_SHOW = {
  title: 'Sea',
  slug: 'sea',
  episodes: [{ title: 'Crab' }, { title: 'Crème de kelp' }],
};

test('the queue is filled, reordered and exported', async ({ app, feeds }) => {
  const { episodes, page } = app;
  const row = (name: string) => episodes.row(`Episode about ${name}`);
  await app.subscribe(feeds.publish(TECH_SHOW));
  await episodes.download('Episode about Go');
  await row('Go').click();
  await page.keyboard.press('q');
  await row('Rust').dragTo(app.sidebar.getByRole('button', { name: 'Queue' }));
  await row('Zig').click({ button: 'right' });
  await app.choose('Play next');
  await app.open('Queue');
  await expect(episodes.rows).toHaveText([/Zig/, /Go/, /Rust/]);

  await row('Rust').dragTo(row('Zig'), { targetPosition: { x: 99, y: 5 } });
  await expect(episodes.rows).toHaveText([/Rust/, /Zig/, /Go/]);
  await row('Go').click();
  await page.keyboard.press('Alt+ArrowUp');
  await expect(episodes.rows).toHaveText([/Rust/, /Go/, /Zig/]);
  await page.keyboard.press('m');
  await expect(episodes.rows).toHaveText([/Rust/, /Zig/]);
  await page.keyboard.press('ControlOrMeta+z');
  await expect(episodes.rows).toHaveText([/Rust/, /Go/, /Zig/]);
  await expect(app.toasts).toContainText('Undone: marked “Episode about Go” as played.');

  await app.open('Sampler');
  await page.keyboard.press('ControlOrMeta+z');
  await expect(app.toasts).toContainText('There is nothing to undo on this screen.');
  await app.open('Queue');
  await page.keyboard.press('ControlOrMeta+z');
  await expect(app.toasts).toContainText('Undone: moved “Episode about Go”.');
  await expect(episodes.rows).toHaveText([/Rust/, /Zig/, /Go/]);

  await row('Zig').click();
  await page.keyboard.press('a');
  await app.dialog.getByLabel('Name of the new playlist').fill('Car');
  await app.answer('Add');
  await app.press('Playlist actions');
  await app.choose('Export as M3U');
  await app.dialog.getByLabel('Base path').fill('/sdcard');
  const saved = page.waitForEvent('download');
  await app.answer('Export');
  expect((await saved).suggestedFilename()).toBe('Queue.m3u8');
  expect(readFileSync(await (await saved).path(), 'utf8')).toMatch(
    /Zig\nhttp.+\n.+Go\n\/sdcard\/My Tech Podcast\//,
  );
  await app.open('Car');
  await expect(episodes.rows).toHaveText([/Zig/]);
  await expectAccessible(page);
});

test('a rule is previewed, and fills a device', async ({ app, feeds, player }) => {
  await app.subscribe(feeds.publish(TECH_SHOW));
  await app.page.keyboard.press('ControlOrMeta+k');
  await app.page.keyboard.type('new rule');
  await app.page.keyboard.press('Enter');
  await app.dialog.getByLabel('Name').fill('Swim');
  await app.dialog.getByLabel('At most').fill('0');
  await expect(app.dialog.getByRole('alert')).toHaveText('Must be at least 1.');
  await app.dialog.getByLabel('At most').fill('2');
  await app.dialog.getByLabel('Order').selectOption('Oldest first');
  await expect(app.dialog.getByRole('listitem')).toHaveText([/Go/, /Rust/]);
  await expectAccessible(app.page);
  await app.answer('Save');
  await expect(app.heading('Swim')).toBeVisible();
  await expect(app.episodes.rows).toHaveText([/Go/, /Rust/]);

  await app.addFolder(player);
  await app.press('Not now');
  await app.press('Rules…');
  await app.dialog.getByLabel('Swim').check();
  await app.answer('Save');
  await expect(app.device.summary).toContainText('2 to add');
  await expect(app.device.row('in Swim')).toHaveText([/Go/, /Rust/]);
});

test('the inbox is sorted out, and the library filtered and searched', async ({ app, feeds }) => {
  const { episodes, page } = app;
  await app.subscribe(feeds.publish(TECH_SHOW));
  await app.subscribe(feeds.publish(SEA_SHOW));
  await app.press('Show settings');
  await app.dialog.getByLabel('New tag').fill('Nature');
  await app.dialog.getByLabel('New tag').press('Enter');
  await expect(app.dialog.getByRole('list', { name: 'Tags' })).toBeVisible();
  await page.keyboard.press('Escape');
  await app.open('Shows');
  await app.main.getByLabel('Tag').selectOption('Nature');
  await expect(app.main.getByRole('listitem')).toHaveText([/Sea/]);

  await app.open('Inbox');
  await app.press('Clear the inbox');
  await expect(app.main).toContainText('Nothing new');
  await app.toasts.getByRole('button', { name: 'Undo' }).click();
  await app.main.getByLabel('Sort').selectOption('Oldest first');
  await expect(episodes.rows).toHaveText([/kelp/, /Zig/]);
  await episodes.list.press('ArrowDown');
  await page.keyboard.press('f');
  await episodes.filter('Favourites');
  await expect(episodes.rows).toHaveText([/kelp/]);
  await episodes.list.press('m');
  await app.open('History');
  await expect(episodes.rows).toHaveText([/kelp.*Played today/]);

  await page.keyboard.press('ControlOrMeta+k');
  await expect(page.getByRole('option', { name: 'Go to Inbox' })).toBeVisible();
  await expectAccessible(page);
  await page.keyboard.type('CREME');
  await expect(app.heading('Results for “CREME”')).toBeVisible();
  await expect(episodes.rows).toHaveText([/kelp/]);
  await page.keyboard.press('Enter');
  await expect(episodes.list).toBeFocused();

  const serial = `<title>Saga</title><itunes:type>serial</itunes:type>${item('Start')}${item('End')}`;
  feeds.route('/saga.xml', staticRoute(rss(serial)));
  await app.subscribe(`${feeds.origin}/saga.xml`);
  await expect(episodes.rows).toHaveText([/Start/, /End/]);
});

test('many downloads are asked about first, from a selection and from a playlist', async ({
  app,
  feeds,
}) => {
  const episodes = Array.from({ length: 51 }, (_, at) => ({ title: `Part ${at}` }));
  await app.subscribe(feeds.publish({ title: 'Saga', episodes }));
  await app.episodes.row('Part 50').click();
  await app.page.keyboard.press('ControlOrMeta+a');
  await app.page.keyboard.press('d');
  await expect(app.dialog).toContainText('Download 51 episodes?');
  await app.answer('Cancel');

  await app.episodes.list.press('q');
  await expect(app.sidebar.getByRole('button', { name: 'Queue' })).toContainText('51');
  await app.open('Queue');
  await app.press('Playlist actions');
  await app.choose('Download all');
  await expect(app.dialog).toContainText('Download 51 episodes?');
  expect(feeds.requestsFor('/show/51.mp3')).toEqual([]);
  await app.answer('Download');
  await expect(app.statusBar).toContainText('51 downloaded');
});
