import { expect } from '@playwright/test';
import { startWallet } from '#testing/nwc-wallet.ts';
import { connectWallet, publishPaidShow } from '../support/wallet.ts';
import { test } from './fixtures.ts';

test('connects a wallet and boosts a show', async ({ desktop, server }) => {
  const wallet = await startWallet();
  try {
    const app = await (await desktop.launch()).window();
    await connectWallet(app, wallet.connection);
    await app.subscribe(publishPaidShow(server));
    await app.press('Boost');
    await app.dialog.getByRole('button', { name: 'Send 90 sats' }).click();
    await expect(app.dialog.getByText('Sent 90 sats to 2 recipients.')).toBeVisible();
    expect(wallet.total()).toBe(90_000);
  } finally {
    wallet.close();
  }
});
