import { randomInt } from 'node:crypto';
import { expect } from '@playwright/test';
import { createExfatStick, exfatSkipReason } from '#testing/exfat.ts';
import { filesIn } from '#testing/folders.ts';
import { expectAccessible } from '../support/accessibility.ts';
import { TECH_SHOW, test } from './fixtures.ts';

const skip = exfatSkipReason();

test('from a feed to a real exFAT player, and a new template renames', async ({ app, feeds }) => {
  test.skip(skip !== null, skip ?? '');
  // A label of its own, so that a real player on this machine is never taken for it.
  const label = `INNIOASIS${randomInt(10, 100)}`;
  const stick = createExfatStick(label);
  try {
    await app.subscribe(feeds.publish(TECH_SHOW));
    await app.episodes.download('Episode about Zig');

    stick.plugIn();
    const link = app.deviceLink(label);
    await app.episodes.row('Episode about Rust').dragTo(link);
    await expect(app.device.summary).toContainText('2 to add');
    await expect(app.device.row('007 - Episode about Rust.mp3')).toContainText(
      'sent to the device',
    );
    expect(filesIn(stick.path)).toEqual([]);

    await app.device.sync('2 added');
    expect(filesIn(stick.path)).toEqual([
      'Podcasts/My Tech Podcast/007 - Episode about Rust.mp3',
      'Podcasts/My Tech Podcast/008 - Episode about Zig.mp3',
    ]);

    await app.device.editProfile();
    await app.profiles.saveTemplate('{podcast}/{date} - {title}.{ext}');
    await link.click();
    await expect(app.device.summary).toContainText('2 to rename');
    await expect(app.device.row('Rust').getByRole('insertion')).toHaveText('2026-05-02');
    await expect(app.device.row('Rust').getByRole('deletion')).toHaveText('007');
    await expectAccessible(app.page);
    await app.device.sync('2 renamed');
    expect(filesIn(stick.path)).toEqual([
      'Podcasts/My Tech Podcast/2026-05-02 - Episode about Rust.mp3',
      'Podcasts/My Tech Podcast/2026-05-03 - Episode about Zig.mp3',
    ]);
    await expect(app.device.summary).toContainText('Nothing to do');

    await app.press('Eject');
    await expect(app.toasts).toContainText('safe to unplug');
    expect(filesIn(stick.path)).toEqual([]);
    await expect(app.main.getByRole('heading', { name: 'Safe to unplug' })).toBeVisible();
  } finally {
    stick.dispose();
  }
});
