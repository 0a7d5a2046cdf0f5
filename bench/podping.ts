import { setTimeout } from 'node:timers/promises';
import { chromium } from '@playwright/test';
import { startFeedServer } from '#testing/feed-server.ts';
import { gossipListener, hiveChain, payload, serveShow, startLivewire } from '#testing/podping.ts';
import { systemChromium } from '../scripts/machine.ts';
import { medians, secondsOf, type Figure, type Suite } from './figure.ts';
import { withServer } from './programs.ts';

/** Longer than the cooldown, and no multiple of Hive's polling. */
const BETWEEN_PINGS_MS = 1700;

export const podping: Suite = async ({ folder, runs }) => {
  const [server, relay, chain] = [await startFeedServer(), await startLivewire(), hiveChain()];
  const gossip = gossipListener(server);
  const titles = ['First'];
  const feedUrl = serveShow(server, 'Tides', titles);
  const browser = await chromium.launch({ executablePath: systemChromium() });
  try {
    return await withServer(folder, async ({ url, call }) => {
      await call('shows.subscribe', { urls: [feedUrl] });
      const settings = {
        podping_listen: true,
        podping_cooldown_seconds: 1,
        podping_hive_nodes: [chain.node(server)],
        podping_livewire_url: relay.url,
        podping_gossip_url: gossip.url,
      };
      const page = await browser.newPage();
      await page.goto(url);
      await page.getByRole('button', { name: 'Episodes', exact: true }).click();
      const figures: Figure[] = [];
      const senders = {
        hive: chain.post.bind(chain),
        livewire: relay.send.bind(relay),
        gossip: gossip.send.bind(gossip),
      };
      for (const source of ['hive', 'livewire', 'gossip'] as const) {
        await call('settings.update', { ...settings, podping_source: source });
        const { seconds } = await medians(runs, async () => {
          await setTimeout(BETWEEN_PINGS_MS);
          const title = `Number${titles.length}`;
          titles.unshift(title);
          serveShow(server, 'Tides', titles);
          senders[source](payload([feedUrl]));
          return {
            seconds: await secondsOf(() =>
              page.waitForFunction((text) => document.body.innerText.includes(text), title),
            ),
          };
        });
        figures.push({
          name: `From a ping by ${source} to the window`,
          value: seconds,
          unit: 's',
          target: { atMost: 2 },
        });
      }
      return figures;
    });
  } finally {
    await browser.close();
    relay.close();
    server.close();
  }
};
