import { rmSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { tempFolder } from '#testing/core.ts';
import { staticRoute } from '#testing/feed-server.ts';
import { writeFileIn } from '#testing/folders.ts';
import { nodeKey, publishValueShow, recipient, timeSplit, valueBlock } from '#testing/lightning.ts';
import { payingLibrary } from '#testing/paying.ts';

const FILE = 'Podcasts/Tide Pools/Crabs.mp3';
const BLOCK = valueBlock(recipient('Ana', 1), timeSplit(0, 60, recipient('Guest', 1)));
/** 25,000 silent MP3 frames of 24 ms, since what is offered follows the download's real length. */
const TEN_MINUTES = Buffer.alloc(96 * 25_000, 'fffb14c0'.padEnd(192, '0'), 'hex');

async function syncedPlayer(satsPerMinute: number) {
  const library = await payingLibrary(() => BLOCK);
  const { call, server, target } = library;
  server.route('/pools.mp3', staticRoute(TEN_MINUTES, 'audio/mpeg'));
  publishValueShow(server, BLOCK, { Crabs: '', Kelp: '' });
  await call('shows.refresh', {});
  await call('downloads.fetch', { choice: 'all' });
  await call('value.setRate', { showId: target.showId, satsPerMinute });
  const device = tempFolder();
  const sync = () => call('sync.apply', { device: { path: device } });
  await sync();
  return {
    ...library,
    device,
    sync,
    offers: async () =>
      (await call('value.offers', {})).map(({ seconds, msat }) => [seconds, msat]),
    async listenTo(seconds: number) {
      writeFileIn(
        device,
        '.rockbox/playback.log',
        `${seconds}:${seconds * 1000}:600000:/${FILE}\n`,
      );
      await sync();
    },
  };
}

test('what a player reports is offered, and paid only when asked, once', async () => {
  const { call, wallet, target, offers, listenTo } = await syncedPlayer(10);
  await listenTo(240);
  expect(await offers()).toEqual([[240, 40_000]]);
  expect(wallet.spent).toEqual([]);

  const [first, second] = await Promise.all([1, 2].map(() => call('value.quoteOffer', target)));
  await call('value.pay', { quoteId: first!.id });
  await listenTo(600);
  await expect(call('value.pay', { quoteId: second!.id })).rejects.toThrow('already');
  expect(wallet.spent).toMatchObject([
    { to: nodeKey('Guest'), msat: 10_000 },
    { to: nodeKey('Ana'), msat: 30_000 },
  ]);
  expect(await offers()).toEqual([[360, 60_000]]);

  await call('settings.update', { daily_budget_sats: 99 });
  const { id: quoteId } = await call('value.quoteOffer', target);
  await expect(call('value.pay', { quoteId })).rejects.toThrow('of which 59 sats');
  expect(await offers()).toHaveLength(1);
  await call('value.declineOffers', { episodeIds: [target.episodeId] });
  expect([await offers(), wallet.total()]).toEqual([[], 40_000]);
});

test('deleting on the player counts where the rules say so, less what was heard in the window', async () => {
  const { call, device, target, sync, offers } = await syncedPlayer(10);
  const { id: deviceId } = await call('devices.addFolder', { path: device });
  await call('devices.update', { deviceId, rules: { deletedIsPlayed: true } });
  await call('listening.savePosition', { ...target, seconds: 120, stopped: true });
  rmSync(path.join(device, FILE));
  await sync();
  expect(await offers()).toEqual([[480, 80_000]]);
});

test('a show with no rate is not offered, then or later', async () => {
  const { call, target, offers, listenTo } = await syncedPlayer(0);
  await listenTo(600);
  await call('value.setRate', { showId: target.showId, satsPerMinute: 10 });
  expect(await offers()).toEqual([]);
});
