import { expect } from '@playwright/test';
import { staticRoute, type FeedServer } from '#testing/feed-server.ts';
import {
  lightningAddress,
  publishValueShow,
  recipient,
  timeSplit,
  valueBlock,
} from '#testing/lightning.ts';
import { TIDES_AUDIO } from '#testing/rich-show.ts';
import type { AppWindow } from './window.ts';

/** "Crabs" has its own block, with a guest from 1:00 to 1:30; "Kelp" has the show's. */
export function publishPaidShow(server: FeedServer) {
  server.route('/pools.mp3', staticRoute(TIDES_AUDIO, 'audio/mpeg'));
  const [ana, bo] = [recipient('Ana', 60), recipient('Bo', 30, lightningAddress(server, 'bo'))];
  const host = recipient('Host', 10, undefined, 'fee="true"');
  return publishValueShow(server, valueBlock(ana, bo, recipient('&lt;b&gt;Typo', 10, '02abc')), {
    Crabs: valueBlock(ana, bo, host, timeSplit(60, 30, recipient('Guest', 1))),
    Kelp: '',
  });
}

export async function connectWallet(app: AppWindow, connection: string) {
  await app.open('Settings');
  await app.press('Connect a wallet');
  await app.dialog.getByLabel('Connection secret').fill(connection);
  await app.answer('Connect');
  await expect(app.main.getByText('Connected. Balance: 21,000 sats.')).toBeVisible();
}
