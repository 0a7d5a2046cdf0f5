import { once } from 'node:events';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from '@playwright/test';
import { writeFileIn } from '#testing/folders.ts';
import { test } from './fixtures.ts';

const SHOW = { title: 'Harbour Notes', episodes: [{ title: 'Tides', number: 1 }] };
const opmlOf = (url: string) =>
  `<opml version="2.0"><body><outline text="${SHOW.title}" xmlUrl="${url}"/></body></opml>`;

test('an OPML file opens as a preview, however it comes', async ({ desktop, server, folder }) => {
  const url = server.publish(SHOW);
  const file = writeFileIn(folder, 'my shows.opml', opmlOf(url));
  const podferry = await desktop.launch('--hidden', pathToFileURL(file).href);
  const app = await podferry.window();
  const shows = app.dialog.getByRole('list', { name: 'Shows to import' });
  const openFile = (opened: string) =>
    podferry.electron.evaluate(
      ({ app }, each) => app.emit('open-file', new Event('open-file'), each),
      opened,
    );
  await expect(shows).toContainText(SHOW.title);
  await app.answer('Cancel');

  await openFile(path.join(folder, 'gone.opml'));
  await expect(app.toasts).toContainText('gone.opml');
  await openFile(file);
  await expect(shows).toContainText(SHOW.title);
  await app.answer('Cancel');

  await podferry.closeWindow();
  await once(desktop.spawn('my shows.opml'), 'exit');
  await expect(shows).toContainText(SHOW.title);
  expect(await podferry.visibleWindows()).toBe(1);

  expect(server.requestsFor(new URL(url).pathname)).toEqual([]);
  await app.dialog.getByRole('button', { name: 'Import' }).click();
  await expect(app.dialog).toContainText('1 of 1 show in your library');
});

test('a link opens in the Add box, however it comes', async ({ desktop, server }) => {
  const url = server.publish(SHOW);
  const [pcast, itpc, feed] = ['pcast', 'itpc', 'feed'].map((name) => url.replace('http', name));
  const podferry = await desktop.launch('--', pcast);
  const app = await podferry.window();
  const address = app.dialog.last().getByLabel('Feed URL');
  await expect(address).toHaveValue(pcast);

  // Over the dialog that is still open.
  await once(desktop.spawn('--', itpc), 'exit');
  await expect(address).toHaveValue(itpc);
  await address.press('Escape');
  await expect(address).toHaveValue(pcast);
  await app.answer('Close');

  await podferry.electron.evaluate(
    ({ app }, link) => app.emit('open-url', new Event('open-url'), link),
    feed,
  );
  await expect(address).toHaveValue(feed);
  await expect(address).toBeFocused();

  expect(server.requestsFor(new URL(url).pathname)).toEqual([]);
  await address.press('Enter');
  await app.dialog.getByRole('button', { name: 'Subscribe' }).click();
  await expect(app.heading(SHOW.title)).toBeVisible();
});
