import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { writeFileIn } from '#testing/folders.ts';
import {
  lightningAddress,
  nodeKey,
  publishValueShow,
  recipient,
  valueBlock,
} from '#testing/lightning.ts';
import { startWallet, type TestWallet } from '#testing/nwc-wallet.ts';
import { expectAccessible } from '../support/accessibility.ts';
import { playerOf } from '../support/player.ts';
import { connectWallet, publishPaidShow } from '../support/wallet.ts';
import type { AppWindow } from '../support/window.ts';
import { test as base } from './fixtures.ts';

const test = base.extend<{ wallet: TestWallet }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from the pattern
  async wallet({}, provide) {
    const wallet = await startWallet();
    await provide(wallet);
    wallet.close();
  },
});

const shares = ({ dialog }: AppWindow) =>
  dialog.getByRole('list', { name: 'Who gets what' }).getByRole('listitem');
const ledger = ({ main }: AppWindow) =>
  main.getByRole('list', { name: 'Payments' }).getByRole('listitem');

async function send({ dialog }: AppWindow, amount: string, outcome: string) {
  await dialog.getByRole('button', { name: `Send ${amount}` }).click();
  await expect(dialog.getByText(outcome)).toBeVisible();
}

async function setRate(app: AppWindow, sats: string) {
  await app.press('Show settings');
  await expect(app.dialog.getByText('The show suggests 12.')).toBeVisible();
  await app.dialog.getByLabel('Sats a minute').fill(sats);
  await app.page.keyboard.press('Enter');
  await app.answer('Close');
}

test('boosts from the player and an episode, and keeps a ledger', async ({
  app,
  feeds,
  wallet,
}) => {
  const { page, dialog } = app;
  const player = playerOf(app);
  await connectWallet(app, wallet.connection);
  await app.subscribe(publishPaidShow(feeds));
  await player.start('Crabs');
  await player.expectPlayingFrom(0);
  await player.press('Pause');
  await player.bar.getByLabel('Position').fill('70');
  await player.press('Boost');
  await dialog.getByLabel('Amount in sats').fill('1.5');
  await expect(dialog.getByRole('button', { name: 'Send' })).toBeDisabled();
  await dialog.getByLabel('Amount in sats').fill('2,000');
  await dialog.getByLabel('Message').fill('=More crabs');
  await expect(shares(app)).toHaveText([/^HostFee.*200 sats$/, /^Guest.*1,800 sats$/]);
  expect(wallet.spent).toEqual([]);
  await send(app, '2,000 sats', 'Sent 2,000 sats to 2 recipients.');
  expect(wallet.spent[1]).toMatchObject({ to: nodeKey('Guest'), msat: 1_800_000 });
  expect(JSON.parse(wallet.spent[1]!.records![7629169]!)).toMatchObject({
    ts: 70,
    message: '=More crabs',
  });
  await app.answer('Close');

  wallet.onPay = ({ to }) => (to === 'bo' ? { code: 'INTERNAL', message: 'Oops' } : undefined);
  await app.episodes.row('Kelp').getByText('Kelp').click();
  await expect(app.episodes.details.getByRole('heading', { name: 'Kelp' })).toBeVisible();
  await app.episodes.details.getByRole('button', { name: 'Boost' }).click();
  await expect(shares(app).last()).toContainText(
    '<b>Typo02abcNot paid. Its address is not a node key.',
  );
  await expectAccessible(page);
  await send(app, '90 sats', 'It is not known whether 30 sats went out.');
  await app.answer('Close');

  await app.open('Payments');
  await expect(ledger(app)).toHaveText([/Not paid$/, /Unknown$/, /60 satsPaid$/, /Paid$/, /Paid$/]);
  await expectAccessible(page);
  await app.press('Payment actions');
  await app.choose('Mark as not paid');
  await app.answer('Mark as not paid');
  await expect(ledger(app).nth(1)).toContainText('Marked as not paid by you.');
  const download = page.waitForEvent('download');
  await app.press('Export CSV');
  expect(readFileSync(await (await download).path(), 'utf8')).toContain(`1800000,0,"'=More crabs"`);
});

test('streams for what is heard and not what is skipped, up to the budget', async ({
  app,
  feeds,
  wallet,
}) => {
  const player = playerOf(app);
  await connectWallet(app, wallet.connection);
  await app.main.getByLabel('Daily budget').fill('70');
  await app.page.keyboard.press('Enter');
  await app.subscribe(publishPaidShow(feeds));
  await setRate(app, '60');
  async function hearFrom(seconds: number) {
    await player.start('Kelp');
    await player.expectPlayingFrom(0);
    await player.bar.getByLabel('Position').fill(String(seconds));
    await app.page.locator('video').evaluate((media: HTMLVideoElement) => (media.playbackRate = 8));
  }
  await hearFrom(57);
  await expect(app.statusBar).toContainText('60 sats a minute');
  await expect.poll(() => wallet.spent.length, { timeout: 30_000 }).toBe(2);
  // 63 seconds and the moment before the seek, less the tenth that cannot be paid.
  expect(wallet.total()).toBeGreaterThanOrEqual(55_000);
  expect(wallet.total()).toBeLessThan(69_000);
  await hearFrom(57);
  await expect.poll(wallet.total, { timeout: 30_000 }).toBe(70_000);
  await app.open('Payments');
  await expect(app.main.getByText('The daily budget is reached.')).toBeVisible();
});

test('offers what was heard on a player', async ({ app, feeds, wallet, player }) => {
  await connectWallet(app, wallet.connection);
  await app.subscribe(publishPaidShow(feeds));
  await setRate(app, '10');
  await app.episodes.download('Crabs');
  await app.addFolder(player);
  await app.device.sync('1 added');
  writeFileIn(player, '.rockbox/playback.log', '1:60000:120000:/Podcasts/Tide Pools/Crabs.mp3\n');
  await app.open('Shows');
  await app.openDevice('Player');
  await expect(app.main.getByText('Takes over 1 position')).toBeVisible();
  await app.press('Sync');
  await app.press('Review');
  await expect(app.main.getByText('No payments yet')).toBeVisible();
  await app.press('Pay 10 sats…');
  await send(app, '10 sats', 'Sent 10 sats to 3 recipients.');
  await app.answer('Close');
  await expect(app.main.getByRole('region', { name: 'Heard on a player' })).toHaveCount(0);
  expect(wallet.spent.map(({ msat }) => msat)).toEqual([6000, 3000, 1000]);
});

test('a feed with no audio gives a QR code with no wallet, and is paid by WebLN with one', async ({
  app,
  feeds,
}) => {
  const { page, dialog } = app;
  const block = valueBlock(recipient('Ana', 2), recipient('Bo', 1, lightningAddress(feeds, 'bo')));
  const post = `<item><title>A post</title>${valueBlock(recipient('Writer', 1))}</item>`;
  await app.subscribe(publishValueShow(feeds, block + post, {}));
  await app.press('Boost');
  await dialog.getByRole('combobox', { name: 'For' }).selectOption('A post');
  await expect(shares(app)).toHaveText([/^Writer.*100 sats$/]);
  await dialog.getByRole('combobox', { name: 'For' }).selectOption('The whole show');
  await expect(shares(app).first()).toContainText('Connect a wallet to pay this recipient.');
  await dialog.getByRole('button', { name: 'Show QR codes' }).click();
  await expect(dialog.getByAltText('QR code of the invoice from Bo')).not.toHaveJSProperty(
    'naturalWidth',
    0,
  );
  const invoice = await dialog.getByText(/^lnbc333330p1/).innerText();
  await page.reload();
  await app.open('Payments');
  await app.press('Show the QR code');
  await expect(dialog.getByText(invoice)).toBeVisible();
  await app.answer('Close');

  const asked: unknown[] = [];
  await page.exposeFunction('pay', (request: unknown) => (asked.push(request), { preimage: 'ab' }));
  await page.evaluate(`window.webln = {
    enable: async () => {}, getBalance: async () => ({ balance: 500 }), sendPayment: pay, keysend: pay }`);
  await app.open('Settings');
  await app.press('Use this browser’s wallet');
  await expect(app.main.getByText('Connected. Balance: 500 sats.')).toBeVisible();
  await app.open('Shows');
  await app.showCard('Tide Pools').click();
  await app.press('Boost');
  await send(app, '100 sats', 'Sent 99.333 sats to 2 recipients.');
  expect(asked).toMatchObject([
    {
      destination: nodeKey('Ana'),
      amount: '66',
      customRecords: { 7629169: expect.stringContaining('"boost"') },
    },
    expect.stringMatching(/^lnbc333330p1/),
  ]);
});
