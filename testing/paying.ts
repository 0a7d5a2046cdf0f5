import { onTestFinished } from 'vitest';
import { feedServer, openTestApp } from './core.ts';
import type { FeedServer } from './feed-server.ts';
import { publishValueShow } from './lightning.ts';
import { startWallet } from './nwc-wallet.ts';

/** A library with one show, whose episode is "Crabs", and a connected wallet. */
export async function payingLibrary(
  blocks: (server: FeedServer) => string | [channel: string, episode: string],
  walletOptions: Parameters<typeof startWallet>[0] = {},
) {
  const [server, wallet] = await Promise.all([feedServer(), startWallet(walletOptions)]);
  onTestFinished(wallet.close);
  const app = openTestApp();
  const { call } = app;
  const [channel = '', episode = ''] = [blocks(server)].flat();
  await call('settings.update', { podcast_index_url: server.origin });
  await call('shows.subscribe', { urls: [publishValueShow(server, channel, { Crabs: episode })] });
  await call('wallet.connect', { connection: wallet.connection });
  const [{ showId, episodeId } = { showId: '', episodeId: '' }] = app.services.db.all<{
    showId: string;
    episodeId: string;
  }>('SELECT show_id AS showId, id AS episodeId FROM episodes');
  const target = { showId, episodeId };
  return {
    app,
    call,
    server,
    wallet,
    target,
    async boost(sats: number, { message = '', seconds = undefined as number | undefined } = {}) {
      const { id } = await call('value.quoteBoost', { target, sats, seconds });
      return call('value.pay', { quoteId: id, message });
    },
    hear: (from: number, to: number, { stopped = false, speed = 1 } = {}) =>
      call('value.heard', { target, stretches: [{ from, to }], speed, stopped }),
    /** Oldest first. */
    ledger: async () => (await call('ledger.list', {})).payments.toReversed(),
  };
}
