import path from 'node:path';
import { expect } from '@playwright/test';
import { mp3 } from '#testing/audio.ts';
import { staticRoute } from '#testing/feed-server.ts';
import { filesIn } from '#testing/folders.ts';
import { expectAccessible } from '../support/accessibility.ts';
import { TECH_SHOW, test } from './fixtures.ts';

test('a show is subscribed, refreshed, searched and unsubscribed', async ({
  app,
  feeds,
  folder,
}) => {
  await app.page.getByLabel('Feed URL').fill(`${feeds.origin}/missing.xml`);
  await app.press('Find');
  await expect(app.main.getByRole('alert')).toContainText('404');
  await expectAccessible(app.page);

  await app.subscribe(feeds.publish(TECH_SHOW));
  feeds.publish({
    ...TECH_SHOW,
    episodes: [...TECH_SHOW.episodes, { title: 'Episode about Elm' }],
  });
  await app.press('Refresh');
  await expect(app.episodes.rows).toHaveCount(4);
  await app.episodes.download('Episode about Elm');
  await app.episodes.filter('Downloaded');
  await expect(app.episodes.rows).toHaveText([/Elm/]);

  await app.page.keyboard.press('ControlOrMeta+k');
  await app.page.keyboard.type('rust');
  await expect(app.episodes.rows).toHaveText([/Rust/]);

  await app.open('Shows');
  await expect(app.showCard(TECH_SHOW.title)).toBeVisible();
  await expectAccessible(app.page);
  await app.showCard(TECH_SHOW.title).click({ button: 'right' });
  await app.choose('Unsubscribe');
  await app.dialog.getByLabel('Also delete 1 downloaded file').check();
  await app.answer('Unsubscribe');
  await expect(app.heading('Welcome to Podferry')).toBeVisible();
  expect(filesIn(path.join(folder, 'home/downloads'))).toEqual([]);
});

test.describe('with the sanitiser as the only guard', () => {
  test.use({ bypassCSP: true });

  test("a feed's text stays text, and its notes are inert", async ({ app, feeds }) => {
    const title = '<img src=x onerror="window.ran=1"> & <b>bold</b>';
    const notes = `<h1>Notes</h1><script>window.ran=1</script><img src="${feeds.origin}/pixel" onerror="window.ran=1">
    <a href="javascript:window.ran=1">trap</a> <a href="api/events">inside</a> <a href="${feeds.origin}/page" onclick="window.ran=1">source</a>
    <iframe src="${feeds.origin}/frame"></iframe><form><input name="password"><button>Sign in</button></form>
    <style>body{display:none}</style><svg onload="window.ran=1"></svg><p style="position:fixed" class="dialog-overlay" id="root">The end</p>`;
    await app.subscribe(feeds.publish({ title, episodes: [{ title: 'Hostile', notes }] }));
    await app.episodes.row('Hostile').click();

    const shown = app.episodes.details.locator('.notes');
    await expect(shown).toContainText('The end');
    await expect(
      shown.locator(
        'script, img, iframe, form, input, button, style, svg, [style], [class], [id], [onclick]',
      ),
    ).toHaveCount(0);
    await expect(shown.locator('a')).toHaveText(['inside', 'source']);
    await expect(shown.getByText('inside')).toHaveAttribute(
      'href',
      `${feeds.origin}/show/api/events`,
    );
    await expect(shown.getByText('source')).toHaveAttribute('target', '_blank');
    await expect(app.main.getByRole('heading', { level: 1 }).locator('*')).toHaveCount(0);
    await shown.getByText('trap').click();
    expect(await app.page.evaluate(() => 'ran' in window)).toBe(false);
    expect([...feeds.requestsFor('/pixel'), ...feeds.requestsFor('/frame')]).toEqual([]);
    await expectAccessible(app.page);
  });
});

test('a long list is selected and sent by mouse and keyboard', async ({ app, feeds, player }) => {
  const { keyboard } = app.page;
  const { episodes } = app;
  await app.addFolder(player);
  await app.subscribe(
    feeds.publish({
      title: 'Daily',
      episodes: Array.from({ length: 450 }, (_, at) => ({ title: `Day ${at + 1}` })),
    }),
  );

  await episodes.row('Day 450').click();
  await episodes.row('Day 447').click({ modifiers: ['Shift'] });
  await episodes.row('Day 449').click({ modifiers: ['ControlOrMeta'] });
  await expect(episodes.selected).toHaveText([/450/, /448/, /447/]);
  expect(await episodes.rows.count()).toBeLessThan(50);

  await keyboard.press('m');
  await expect(app.toasts).toContainText('Marked 3 episodes as played');
  await expect(episodes.list.getByRole('img', { name: 'Played', exact: true })).toHaveCount(3);
  await keyboard.press('Shift+End');
  await expect(episodes.details).toContainText('449 episodes selected');
  await keyboard.press('m');
  await expect(app.toasts).toContainText('Marked 447 episodes as played');
  await app.toasts.getByRole('button', { name: 'Undo' }).last().click();
  await expect(app.toasts).toContainText('Undone: marked 447 episodes as played.');
  await episodes.filter('Unplayed');
  await expect(episodes.details).toContainText('447 episodes selected');

  await episodes.list.press('End');
  await expect(episodes.selected).toHaveText([/Day 1(?!\d\d)/]);
  await keyboard.press('s');
  await expect(app.page.getByRole('menuitem').first()).toBeFocused();
  await expectAccessible(app.page);
  await keyboard.type('Send to Player');
  await keyboard.press('Enter');
  await expect(app.device.summary).toContainText('1 to add');

  await keyboard.press('ControlOrMeta+1');
  await app.showCard('Daily').dragTo(app.deviceLink('Player'));
  await app.dialog.getByLabel('Start with the newest').fill('2');
  await app.answer('Pin the show');
  await expect(app.device.summary).toContainText('3 to add');

  await keyboard.press('?');
  await expect(app.dialog).toContainText('Send to a device');
  await expectAccessible(app.page);
  await keyboard.press('Escape');
  await expect(app.dialog).toHaveCount(0);
});

test('downloads show progress, and are paused, resumed, retried and cancelled', async ({
  app,
  feeds,
}) => {
  await app.subscribe(feeds.publish(TECH_SHOW));
  const audio = mp3('slow', 400);
  for (const file of ['/show/1.mp3', '/show/2.mp3']) {
    feeds.route(file, (_request, response) =>
      response
        .writeHead(200, { 'content-length': audio.length })
        .write(audio.subarray(0, audio.length / 2)),
    );
  }
  feeds.route('/show/3.mp3', (_request, response) => response.writeHead(404).end());
  await app.episodes.list.press('ControlOrMeta+a');
  await app.episodes.list.press('d');
  await app.open('Downloads');
  const rows = app.main.getByRole('listitem');
  const row = (name: string) => rows.filter({ hasText: name });
  const press = (name: string, action: string) =>
    row(name).getByRole('button', { name: action }).click();

  await expect(row('Go').getByRole('progressbar')).toHaveAttribute('aria-valuenow', '50');
  await expect(row('Zig')).toContainText('404');
  await expectAccessible(app.page);
  await press('Go', 'Pause');
  await expect(row('Go')).toContainText('Paused');

  for (const file of ['/show/1.mp3', '/show/3.mp3']) feeds.route(file, staticRoute(audio));
  await press('Go', 'Resume');
  await expect(rows).toHaveCount(2);
  await press('Zig', 'Retry');
  await expect(rows).toHaveCount(1);
  await press('Rust', 'Cancel');
  await expect(app.main).toContainText('Nothing is downloading');
  await expect(app.statusBar).toContainText('2 downloaded');
});

test('a job is cancelled from the status bar, and a lost core is announced', async ({
  app,
  feeds,
  server,
}) => {
  await app.subscribe(feeds.publish(TECH_SHOW));
  feeds.route('/show/feed.xml', () => undefined);
  await app.press('Refresh');
  await app.statusBar.getByRole('button', { name: 'Cancel' }).click();
  await expect(app.statusBar.getByRole('progressbar')).toHaveCount(0);
  await expect(app.page.getByRole('alert')).toHaveCount(0);
  await server.stop();
  await expect(app.main.getByRole('alert').first()).toContainText('Podferry is not answering');
});

test('the demo opens from the first run, and leaves the real library empty', async ({ app }) => {
  await app.press('Try the demo');
  await expect(app.main).toContainText('This is the demo');
  const cover = app.main.getByRole('list', { name: 'Shows' }).locator('img').first();
  await expect
    .poll(() => cover.evaluate((image: HTMLImageElement) => image.naturalWidth))
    .toBeGreaterThan(0);
  await app.open('Episodes');
  await app.episodes.rows.first().click();
  await app.page.setViewportSize({ width: 900, height: 600 });
  await expect(
    app.episodes.details.getByRole('button', { name: 'Episode actions' }),
  ).toBeInViewport({ ratio: 1 });
  await expectAccessible(app.page);
  await app.press('Leave the demo');
  await expect(app.heading('Welcome to Podferry')).toBeVisible();
});
