import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { writeFileIn } from '#testing/folders.ts';
import { test } from './fixtures.ts';

test('the demo shows its covers, and its audio is served by Range and seeks', async ({
  desktop,
}) => {
  const { page, main, showCard } = await (await desktop.launch()).window();
  await main.getByRole('button', { name: 'demo' }).click();
  await expect(showCard('Slack Water').locator('img')).toHaveJSProperty('naturalWidth', 480);

  const { file, slice, status, range, reached } = await page.evaluate(async () => {
    const query = { filter: 'downloaded', limit: 1 };
    const [{ id, file }] = (await window.podferry.dispatch('episodes.list', query)).value.items;
    const reply = await fetch(`media/audio/${id}`, { headers: { range: 'bytes=1000-1099' } });
    const audio = new Audio(`media/audio/${id}`);
    audio.currentTime = 600;
    await new Promise((onseeked, onerror) => Object.assign(audio, { onseeked, onerror }));
    return {
      file,
      status: reply.status,
      range: reply.headers.get('content-range'),
      slice: [...new Uint8Array(await reply.arrayBuffer())],
      reached: audio.currentTime,
    };
  });
  const bytes = readFileSync(file);
  expect([status, range, reached]).toEqual([206, `bytes 1000-1099/${bytes.length}`, 600]);
  expect(slice).toEqual([...bytes.subarray(1000, 1100)]);

  await main.getByRole('button', { name: 'Leave the demo' }).click();
  await expect(page.getByLabel('Feed URL')).toBeVisible();
});

test('started hidden, it opens on a menu command and on a second start', async ({
  desktop,
  folder,
}) => {
  const podferry = await desktop.launch('--hidden');
  const hasStarted = () => podferry.electron.evaluate(({ app }) => app.listenerCount('activate'));
  await expect.poll(hasStarted).toBeGreaterThan(0);
  expect(await podferry.visibleWindows()).toBe(0);

  const card = path.join(folder, 'Card');
  mkdirSync(card);
  await podferry.electron.evaluate(({ dialog }, chosen) => {
    dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [chosen] });
  }, card);
  await podferry.chooseInMenuBar('Add a Folder as a Device…');
  await expect((await podferry.window()).deviceLink('Card')).toBeVisible();

  await podferry.closeWindow();
  await expect.poll(podferry.visibleWindows).toBe(0);
  expect(await once(desktop.spawn(), 'exit')).toEqual([0, null]);
  await expect.poll(podferry.visibleWindows).toBe(1);
});

test("settings and the window's size outlast a restart", async ({ desktop }) => {
  const first = await desktop.launch();
  const { page } = await first.window();
  await page.evaluate(() => window.podferry.dispatch('settings.update', { theme: 'dark' }));
  await first.electron.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].setSize(950, 640),
  );
  await expect.poll(() => page.evaluate(() => window.outerWidth)).toBe(950);
  await first.electron.close();
  expect(JSON.parse(readFileSync(path.join(desktop.home, 'config.json'), 'utf8'))).toEqual({
    theme: 'dark',
  });

  const second = await desktop.launch();
  await second.window();
  expect(
    await second.electron.evaluate(({ BrowserWindow, nativeTheme }) => [
      nativeTheme.themeSource,
      BrowserWindow.getAllWindows()[0].getSize(),
    ]),
  ).toEqual(['dark', [950, 640]]);
});

test('start at login adds and removes an autostart entry', async ({ desktop }) => {
  test.skip(process.platform !== 'linux', "it would change this machine's real login items");
  const app = await (await desktop.launch()).window();
  const entry = path.join(desktop.config, 'autostart', 'podferry.desktop');
  await app.open('Settings');
  const setting = app.main.getByRole('switch', { name: 'Start at login' });

  await setting.press('Space');
  await expect.poll(() => existsSync(entry) && readFileSync(entry, 'utf8')).toContain('"--hidden"');
  expect(readFileSync(entry, 'utf8')).toContain(`"--home=${desktop.home}"`);
  await setting.press('Space');
  await expect.poll(() => existsSync(entry)).toBe(false);
});

test('a library that cannot open is explained, and left as it is', async ({ desktop }) => {
  const damaged = 'This is not a database. '.repeat(100);
  const database = writeFileIn(desktop.home, 'library.db', damaged);
  let said = '';
  desktop.spawn().stderr.on('data', (text) => (said += text));
  await expect.poll(() => said).toMatch(/Podferry cannot open its library\..*library\.db/);
  expect(readFileSync(database, 'utf8')).toBe(damaged);
});
