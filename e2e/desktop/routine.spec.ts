import { expect } from '@playwright/test';
import { createExfatStick, exfatSkipReason } from '#testing/exfat.ts';
import { filesIn } from '#testing/folders.ts';
import { expectAccessible } from '../support/accessibility.ts';
import { test } from './fixtures.ts';

const skip = exfatSkipReason();
test.skip(skip !== null, skip ?? '');

const WHOLE_SYNC = { timeout: 45_000 };

/** Two shows that each publish once a week, News a day before Tides. */
const showsAfter = (weeks: number) =>
  ['News', 'Tides'].map((title, day) => ({
    title,
    slug: title.toLowerCase(),
    episodes: Array.from({ length: weeks }, (_, week) => ({
      title: `${title} ${week + 1}`,
      date: new Date(Date.UTC(2026, 4, 1 + 7 * week + day)).toISOString(),
    })),
  }));

test('three weeks with a swim headset', async ({ desktop, podferry, server }) => {
  test.slow();
  const player = createExfatStick('OpenSwim');
  const publish = (weeks: number) => showsAfter(weeks).map(server.publish);
  const onPlayer = () => filesIn(player.path).map((name) => / - (.*)\.mp3$/.exec(name)?.[1]);
  try {
    await podferry.run('add', ...publish(2));
    const running = await desktop.launch();
    const app = await running.window();
    const lastNotification = async () => (await running.notifications()).at(-1);

    await test.step('week 1: two clicks set it up and fill it', async () => {
      player.plugIn();
      await app.deviceLink('OpenSwim').click();
      await expect(app.main.getByRole('status', { name: 'Amount' })).toContainText('4 episodes');
      await expectAccessible(app.page);
      expect(filesIn(player.path, { hidden: true })).toEqual([]);
      await app.press('Set up and fill');
      await expect(app.main).toContainText('Sync finished: 4 added.', WHOLE_SYNC);
      expect(onPlayer()).toEqual(['News 1', 'Tides 1', 'News 2', 'Tides 2']);
      await app.press('Eject');
      await expect(app.main).toContainText('Safe to unplug');
      player.unplug();
    });

    await test.step('week 2: plugging in brings the new episodes, and asks what was heard', async () => {
      publish(3);
      await app.open('Settings');
      await running.closeWindow();
      player.plugIn();
      await expect
        .poll(lastNotification, WHOLE_SYNC)
        .toBe('OpenSwim is synced: 2 added. Mark what you have heard, to get the next episodes.');
      await running.clickNotification();
      await expect(app.device.episodes).toHaveCount(6);
      await app.press('Rules and options');
      await app.press('Rules…');
      await app.dialog.getByText('Playing and syncing').click();
      await app.dialog.getByText('Eject after auto-sync').click();
      await app.answer('Save');
      await app.press('Eject');
      await expect(app.main).toContainText('Safe to unplug');
      player.unplug();
    });

    await test.step('week 3: what was heard is marked while it is away', async () => {
      await expect(app.deviceLink('OpenSwim')).toContainText('Not connected');
      await app.device.heardUpTo('Tides 2');
      await expect(app.toasts).toContainText('Marked 4 episodes as played');
      await expect(app.main).toContainText('Next sync removes 4');
    });

    await test.step('then it is plugged in, synced and ejected with the window closed', async () => {
      publish(4);
      await running.closeWindow();
      player.plugIn();
      await expect
        .poll(lastNotification, WHOLE_SYNC)
        .toMatch(/^OpenSwim is safe to unplug: 2 added, 4 removed\./);
      expect(filesIn(player.path, { hidden: true })).toEqual([]);
      await running.electron.close();
      player.unplug();
      player.plugIn();
      expect(onPlayer()).toEqual(['News 3', 'Tides 3', 'News 4', 'Tides 4']);
    });
  } finally {
    player.dispose();
  }
});
