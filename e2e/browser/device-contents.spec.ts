import { renameSync } from 'node:fs';
import { expect } from '@playwright/test';
import { filesIn } from '#testing/folders.ts';
import { expectAccessible } from '../support/accessibility.ts';
import { TECH_SHOW, test } from './fixtures.ts';

test('what was heard is marked while the player is away, and leaves unless it is kept', async ({
  app,
  feeds,
  player,
}) => {
  const { page, main, toasts, device } = app;
  const rows = device.episodes;
  await app.subscribe(feeds.publish(TECH_SHOW));
  await app.addFolder(player);
  await app.open('Episodes');
  await app.episodes.rows.first().click();
  await page.keyboard.press('ControlOrMeta+a');
  await app.press('Send to Player');
  await expect(device.summary).toContainText('3 to add');
  await device.sync('3 added');
  await device.tab('On the device').click();
  await expect(rows).toHaveText([/Go.*Sent/, /Rust.*Sent/, /Zig.*Sent/]);
  await expect(main.getByText('What have you heard?')).toBeHidden();

  await rows.first().click({ button: 'right' });
  await app.choose('Keep on the device');
  await expect(rows.first()).toContainText('Kept');

  renameSync(player, `${player} away`);
  await app.open('Shows');
  await expect(app.deviceLink('Player')).toContainText('Not connected');
  await app.openDevice('Player');
  await device.heardUpTo('Zig');
  await expect(toasts).toContainText('Marked 3 episodes as played, up to “Episode about Zig”.');
  await expect(main.getByText('Next, plug the player in')).toBeVisible();
  await page.keyboard.press('ControlOrMeta+z');
  await expect(toasts).toContainText('Undone: marked 3 episodes as played');
  await expect(main.getByText('Next sync brings nothing new')).toBeVisible();

  renameSync(`${player} away`, player);
  await app.open('Shows');
  await expect(app.deviceLink('Player')).not.toContainText('Not connected');
  await app.openDevice('Player');
  await expect(device.tab('Changes')).toHaveAttribute('aria-selected', 'true');
  await app.press('Mark what I heard');
  await rows.first().click({ position: { x: 150, y: 20 } });
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('h');
  await expect(rows).toHaveText([/Go.*KeptPlayed/, /Rust.*played on.*Leaves/, /Zig.*Sent/]);
  await expectAccessible(page);
  await app.press('Next sync removes 1');
  await expect(app.dialog.getByRole('listitem')).toHaveText([/Rust/]);
  await app.answer('Close');
  await app.press('Sync now');
  await expect(rows).toHaveText([/Go/, /Zig/]);
  await expect(main.getByText(/What have you heard|Next, sync/)).toBeHidden();
  expect(filesIn(player)).toHaveLength(2);

  await rows.first().click({ button: 'right' });
  await app.choose('Stop keeping on the device');
  await expect(rows.first()).toContainText('Leaves');
});

test('the order by hand is set with keys and by dragging, and holds after a sync', async ({
  app,
  feeds,
  player,
}) => {
  const { page, device } = app;
  const next = app.main.getByRole('grid', { name: 'after the next sync' }).getByRole('row');
  await app.subscribe(feeds.publish(TECH_SHOW));
  await app.addFolder(player);
  await app.open('Shows');
  await app.showCard(TECH_SHOW.title).dragTo(app.deviceLink('Player'));
  await expect(device.summary).toContainText('3 to add');
  await device.tab('On the device').click();
  await app.press('See what is coming');
  await expect(next).toHaveText([/Go.*New/, /Rust/, /Zig/]);

  await next.first().click();
  await page.keyboard.press('Alt+ArrowDown');
  await page.keyboard.press('Alt+ArrowDown');
  await expect(next).toHaveText([/Rust/, /Zig/, /Go/]);
  await page.keyboard.press('ControlOrMeta+z');
  await expect(next).toHaveText([/Rust/, /Go/, /Zig/]);
  await next.last().dragTo(next.first(), { targetPosition: { x: 200, y: 5 } });
  await expect(next).toHaveText([/Zig/, /Rust/, /Go/]);

  await device.tab('Changes').click();
  await expect(device.rows.filter({ hasText: 'Episode about' })).toHaveText([/Zig/, /Rust/, /Go/]);
  await device.sync('3 added');
  await device.tab('On the device').click();
  await expect(device.episodes).toHaveText([/Zig/, /Rust/, /Go/]);
});
