import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { writeFileIn } from '#testing/folders.ts';
import { test } from './fixtures.ts';

test('a device that cannot be read says why in the sidebar, the tray and its screen', async ({
  desktop,
  podferry,
  folder,
}) => {
  const state = path.join(folder, 'Player', '.podferry');
  mkdirSync(path.dirname(state));
  await podferry.run('sync', 'Player');
  rmSync(state, { recursive: true });
  writeFileSync(state, '');
  const running = await desktop.launch();
  const app = await running.window();

  await expect(app.deviceLink('Player')).toContainText('Cannot be read');
  await running.chooseInTray('Player: .podferry on the device is a link or a file, not a folder.');
  expect(await running.trayItems()).toEqual(
    expect.arrayContaining(['[Player cannot be read]', '[Sync now]']),
  );
  await expect(app.main).toContainText('Rename or remove it');
  await expect(app.main.getByRole('button', { name: 'Sync', exact: true })).toBeDisabled();

  rmSync(state);
  writeFileIn(state, 'identity.json', 'garbage');
  await expect(app.main).toContainText('identity.json, is damaged');
  await app.press('Repair');
  await expect(app.main).not.toContainText('is damaged');
  await expect.poll(running.trayItems).toContain('Sync now (Player)');
});

for (const failure of ['fails', 'is not supported']) {
  test(`a notification that ${failure} waits in the tray, and then in the window`, async ({
    desktop,
    podferry,
    folder,
  }) => {
    mkdirSync(path.join(folder, 'Player'));
    await podferry.run('sync', 'Player');
    const running = await desktop.launch('--hidden');
    await running.electron.evaluate(({ Notification }, isSupported) => {
      Notification.isSupported = () => isSupported;
      Notification.prototype.show = function () {
        if (isSupported) setImmediate(() => this.emit('failed', {}, 'The app is not signed.'));
      };
    }, failure === 'fails');
    const notice = expect.stringMatching(/^Player is synced: /);

    await running.chooseInTray('Sync now (Player)');
    await expect.poll(running.trayItems).toContainEqual(notice);
    await running.chooseInTray('Open Podferry');
    const { page } = await running.window();
    await expect(page.getByRole('region', { name: 'Messages' })).toContainText('Player is synced.');
    await expect.poll(running.trayItems).not.toContainEqual(notice);
  });
}
