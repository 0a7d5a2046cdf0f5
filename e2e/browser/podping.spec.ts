import { expect } from '@playwright/test';
import {
  CLOUD_TOKEN,
  liveItem,
  payload,
  podpingCloud,
  serveShow,
  startLivewire,
} from '#testing/podping.ts';
import { createRunner } from '../cli/podferry.ts';
import { expectAccessible } from '../support/accessibility.ts';
import { test } from './fixtures.ts';

test('a ping brings a new episode and a live show into the window', async ({ app, feeds }) => {
  const relay = await startLivewire();
  const { main } = app;
  const url = serveShow(feeds, 'Tides', ['One']);
  await app.subscribe(url);

  await app.open('Settings');
  await main.getByRole('switch', { name: 'Listen to Podping' }).click();
  await main.getByLabel('Source of pings').selectOption('livewire');
  await expect(main.getByText('api.livewire.io is refused')).toBeVisible();
  const address = main.getByRole('textbox', { name: 'Websocket URL' });
  await address.fill('example.org');
  await address.press('Enter');
  await expect(main.getByRole('alert')).toContainText('starts with ws:// or wss://');
  await address.fill(relay.url);
  await address.press('Enter');
  await expect(main.getByText(`Listening to ${new URL(relay.url).host}.`)).toBeVisible();
  await expectAccessible(app.page);

  await app.open('Shows');
  await app.showCard('Tides').click();
  serveShow(feeds, 'Tides', ['Two', 'One']);
  relay.send(payload([url]));
  await expect(app.episodes.row('Two')).toBeVisible();

  serveShow(feeds, 'Tides', ['Two', 'One'], liveItem('live'));
  relay.send(payload([url], 'live'));
  await expect(app.toasts).toContainText('Live now: Tides. Call-in');
  await expect(app.statusBar.getByRole('button', { name: 'Live now: Tides' })).toBeVisible();

  await app.open('Settings');
  await expect(main.getByText('2 pings heard, 2 about your shows.')).toBeVisible();
  relay.close();
  await expect(main.getByText(/Trying again today/)).toBeVisible();
});

test('sending is set up in the settings, which show the outbox', async ({ app, feeds, folder }) => {
  const cloud = podpingCloud(feeds);
  const { main, dialog } = app;
  await app.open('Settings');
  await app.press('Set up sending…');
  await dialog.getByLabel('Send through').selectOption('hive');
  await dialog.getByLabel('Hive account').fill('tides');
  await dialog.getByLabel('Private posting key').fill('my password');
  await dialog.getByRole('button', { name: 'Save' }).click();
  await expect(dialog.getByRole('alert')).toContainText('not a private posting key');
  await dialog.getByLabel('Send through').selectOption('cloud');
  await dialog.getByLabel('Service URL').fill(cloud.url);
  await dialog.getByLabel('Token', { exact: true }).fill(CLOUD_TOKEN);
  await app.answer('Save');
  await expect(main.getByText('The outbox is empty.')).toBeVisible();

  cloud.intercept = (_url, response) => response.writeHead(503).end();
  await createRunner(folder).run('podping', 'send', 'https://example.org/feed.xml');
  await expect(main.getByText(/1 ping waiting\..*503/)).toBeVisible();
  await expectAccessible(app.page);
  cloud.intercept = () => false;
  await app.press('Try now');
  await expect(main.getByText('The outbox is empty. The last ping went today')).toBeVisible();
  expect(cloud.pings).toMatchObject([{ url: 'https://example.org/feed.xml' }]);
});
