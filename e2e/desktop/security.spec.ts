import path from 'node:path';
import { expect } from '@playwright/test';
import { staticRoute } from '#testing/feed-server.ts';
import { test } from './fixtures.ts';

test('the page has the bridge, and no other way out', async ({ desktop, server }) => {
  const podferry = await desktop.launch();
  const { page, sidebar } = await podferry.window();
  await expect(sidebar).toBeVisible();
  const elsewhere = server.route('/page', staticRoute('<p>Elsewhere', 'text/html'));

  await test.step('sandbox and isolation', async () => {
    expect(
      await podferry.electron.evaluate(({ BrowserWindow }) =>
        BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
      ),
    ).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });
    expect(
      await page.evaluate(() => [typeof require, typeof process, Object.keys(window.podferry)]),
    ).toEqual(['undefined', 'undefined', ['dispatch', 'subscribe', 'pathOfFile']]);
  });

  await test.step('no inline script, no request elsewhere, no permission', async () => {
    const outcome = await page.evaluate(async (url) => {
      const script = document.createElement('script');
      script.text = 'window.ran = true';
      document.body.append(script);
      return {
        ran: 'ran' in window,
        fetched: await fetch(url, { mode: 'no-cors' }).then(Boolean, () => false),
        permission: await Notification.requestPermission(),
      };
    }, elsewhere);
    expect(outcome).toEqual({ ran: false, fetched: false, permission: 'denied' });
  });

  await test.step('only the window itself is answered', async () => {
    const reply = await podferry.electron.evaluate(async ({ BrowserWindow }, preload) => {
      const other = new BrowserWindow({ show: false, webPreferences: { preload } });
      await other.loadURL('app://podferry/');
      return other.webContents
        .executeJavaScript('podferry.dispatch("shows.list", {})')
        .finally(() => other.destroy());
    }, path.resolve('dist/preload.cjs'));
    expect(reply).toMatchObject({ ok: false, error: { code: 'unsupported' } });
  });

  await test.step('web links go to the browser, and the window stays', async () => {
    await page.evaluate((url) => {
      window.open('other-program://run');
      window.open(url);
    }, elsewhere);
    await expect.poll(podferry.openedLinks).toEqual([elsewhere]);
    const prevented = await podferry.electron.evaluate(({ BrowserWindow }, url) => {
      const { webContents } = BrowserWindow.getAllWindows()[0];
      void webContents.executeJavaScript(`location.href = ${JSON.stringify(url)}`);
      return new Promise((resolve) =>
        webContents.once('will-navigate', (event) => resolve(event.defaultPrevented)),
      );
    }, elsewhere);
    expect(prevented).toBe(true);
    expect(await podferry.visibleWindows()).toBe(1);
    expect(server.requestsFor('/page')).toEqual([]);
  });
});
