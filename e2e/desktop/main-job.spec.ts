import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { createExfatStick, exfatSkipReason } from '#testing/exfat.ts';
import { filesIn } from '#testing/folders.ts';
import { test } from './fixtures.ts';

const skip = exfatSkipReason();
test.skip(skip !== null, skip ?? '');

const title = 'My Tech Podcast';
const [GO, RUST, ZIG, ELM] = ['Go', 'Rust', 'Zig', 'Elm'].map((language, index) => ({
  title: `Episode about ${language}`,
  number: 6 + index,
}));

test('from a feed to a real player, renamed, then synced with the window closed', async ({
  desktop,
  server,
}) => {
  const player = createExfatStick('INNIOASIS');
  const stranger = createExfatStick('STRANGER');
  try {
    const podferry = await desktop.launch();
    const app = await podferry.window();

    await test.step('subscribe and download', async () => {
      await app.subscribe(server.publish({ title, episodes: [GO, RUST, ZIG] }));
      await app.episodes.download(ZIG.title);
    });

    await test.step('drag an episode onto the volume, and approve the diff', async () => {
      player.plugIn();
      await app.episodes.row(RUST.title).dragTo(app.deviceLink('INNIOASIS'));
      await expect(app.device.summary).toContainText('2 to add');
      expect(filesIn(player.path, { hidden: true })).toEqual(['.podferry/identity.json']);
      await app.device.sync('2 added');
      const files = filesIn(player.path);
      expect(files).toEqual([
        'Podcasts/My Tech Podcast/007 - Episode about Rust.mp3',
        'Podcasts/My Tech Podcast/008 - Episode about Zig.mp3',
      ]);
      expect(readFileSync(path.join(player.path, files[0]))).toEqual(
        readFileSync(path.join(desktop.home, 'downloads', title, `${RUST.title}.mp3`)),
      );
    });

    await test.step("a new template renames, and the tray's Sync now asks first", async () => {
      await app.device.editProfile();
      await app.profiles.saveTemplate('{podcast}/{date} - {title}.{ext}');
      await podferry.chooseInTray('Sync now (INNIOASIS)');
      await expect(app.device.summary).toContainText('2 to rename');
      await app.device.sync('2 renamed');
      expect(filesIn(player.path)).toEqual([
        'Podcasts/My Tech Podcast/2026-05-02 - Episode about Rust.mp3',
        'Podcasts/My Tech Podcast/2026-05-03 - Episode about Zig.mp3',
      ]);
    });

    await test.step('turn on auto-sync, close the window and eject from the tray', async () => {
      await app.device.autoSync.press('Space');
      await expect(app.device.autoSync).toBeChecked();
      await app.open('Settings');
      await podferry.closeWindow();
      await expect.poll(podferry.visibleWindows).toBe(0);
      await podferry.chooseInTray('Eject (INNIOASIS)');
      await expect
        .poll(podferry.notifications)
        .toEqual(['INNIOASIS is ejected: It is safe to unplug.']);
      expect(filesIn(player.path, { hidden: true })).toEqual([]);
      player.unplug();
      await expect
        .poll(podferry.trayItems)
        .toEqual(['[No device connected]', '[Sync now]', '[Eject]', 'Open Podferry', 'Quit']);
    });

    await test.step('plugged in again, it is synced, and an unknown stick is not', async () => {
      server.publish({ title, episodes: [GO, RUST, ZIG, ELM] });
      stranger.plugIn();
      await expect
        .poll(podferry.trayItems)
        .toEqual([
          '[STRANGER connected]',
          '[Sync now]',
          'Eject (STRANGER)',
          'Open Podferry',
          'Quit',
        ]);
      player.plugIn();
      await expect
        .poll(podferry.notifications)
        .toContain(
          'INNIOASIS is synced: 1 added. Mark what you have heard, to get the next episodes.',
        );
      expect(filesIn(player.path)).toContain(
        'Podcasts/My Tech Podcast/2026-05-04 - Episode about Elm.mp3',
      );
      expect(await podferry.visibleWindows()).toBe(0);

      await podferry.clickNotification();
      await expect(app.heading('INNIOASIS')).toBeVisible();
      expect(await podferry.visibleWindows()).toBe(1);
    });

    const closed = podferry.electron.waitForEvent('close');
    await podferry.chooseInTray('Quit');
    await closed;
    expect(filesIn(stranger.path, { hidden: true })).toEqual([]);
  } finally {
    player.dispose();
    stranger.dispose();
  }
});
