import { expect } from '@playwright/test';
import { album } from '#testing/crawl.ts';
import { inTurn, stallsAfter } from '#testing/faulty-routes.ts';
import { staticRoute } from '#testing/feed-server.ts';
import { expectAccessible } from '../support/accessibility.ts';
import { TECH_SHOW, test } from './fixtures.ts';

test('addresses are crawled, stopped, resumed, searched and subscribed to', async ({
  app,
  feeds,
}) => {
  const { page, main } = app;
  const xml = Buffer.from(album('Tide &lt;b&gt;Pools'));
  const addresses = [
    feeds.publish({ ...TECH_SHOW, author: 'Tech Radio' }),
    feeds.route('/slow', inTurn(stallsAfter(9, xml), staticRoute(xml))),
    `${feeds.origin}/late`,
  ];
  await app.open('Feed tools');
  await main.getByText('Local directory').click();
  await expect(main).toContainText('The directory is empty');
  await main.getByLabel('Feed URLs').fill(addresses.join('\n'));
  await app.press('Crawl');
  await expect(main).toContainText('1 show, 3 episodes');
  await expect(main).toContainText('1 feed could not be crawled');
  // Only the first request stalls, and it must be this crawl's, or else the next one would hang.
  await expect.poll(() => feeds.requestsFor('/slow')).toHaveLength(1);
  await app.press('Stop');
  await expect(main.getByRole('progressbar')).toHaveCount(0);
  await app.press('Crawl');
  await expect(main).toContainText('Done: 1 accepted, 1 skipped, 1 failed.');
  await expectAccessible(page);

  feeds.route('/late', staticRoute(album('Hidden', '<podcast:block>yes</podcast:block>')));
  await app.press('Try again');
  await expect(main).toContainText('1 feed asked not to be listed');
  const shows = main.getByRole('list', { name: 'Shows in the directory' }).getByRole('listitem');
  await expect(shows).toContainText(['Tide <b>Pools', TECH_SHOW.title]);
  await main.getByLabel('Search the directory').fill('radio');
  await expect(shows).toHaveCount(1);
  await app.press(`Subscribe: ${TECH_SHOW.title}`);
  await expect(shows).toContainText(['Subscribed']);

  await app.press('Empty…');
  await app.answer('Empty');
  await expect(main).toContainText('The directory is empty');
  await app.open('Shows');
  await expect(app.showCard(TECH_SHOW.title)).toBeVisible();
});
