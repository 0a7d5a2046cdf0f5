import Sqlite from 'better-sqlite3';
import { expect, onTestFinished, test } from 'vitest';
import { crawlSetup } from '#testing/crawl-setup.ts';
import { album, gossipListener } from '#testing/crawl.ts';
import { inTurn, stallsAfter } from '#testing/faulty-routes.ts';
import { staticRoute } from '#testing/feed-server.ts';
import { crawlGossip, type GossipOptions } from './gossip.ts';

const now = () => Math.floor(Date.now() / 1000);

async function gossipSetup() {
  const setup = await crawlSetup();
  const archiveDb = setup.file('archive.db');
  const listener = gossipListener(setup.server, archiveDb);
  const base = { ...setup.posting, sseUrl: listener.url, reconcileEvery: 0.1, allowPrivate: true };
  function listen(options: Partial<GossipOptions> = {}) {
    const context = setup.start();
    const running = crawlGossip(context, { ...base, archiveDb, ...options });
    async function stop() {
      context.stop();
      const counts = await running.catch(() => null);
      await expect.poll(listener.isHeard).toBe(false);
      return counts;
    }
    onTestFinished(async () => {
      context.stop();
      await running.catch(() => null);
    });
    return { running, stop, heard: () => expect.poll(listener.isHeard).toBe(true) };
  }
  const ping = (title: string) => listener.message([setup.serve(title)]);
  const crawled = (count: number) => expect.poll(() => setup.said.results).toHaveLength(count);
  return { ...setup, listener, listen, ping, crawled };
}

test('crawls pings once, through a dropped stream, and none with a bad signature', async () => {
  const { listener, listen, ping, node, crawled, said } = await gossipSetup();
  const run = listen();
  await run.heard();
  const both = ping('Both');
  listener.send(ping('Forged'), 'INVALID');
  listener.send(listener.message(['ipfs://abc']));
  listener.send(both);
  await crawled(1);
  listener.dropStreams();
  listener.archive(both);
  listener.archive(ping('Missed'));
  await crawled(2);
  await run.heard();
  listener.send(ping('Later'));
  await crawled(3);
  expect(await run.stop()).toMatchObject({ accepted: 3, unchanged: 0, failed: 0 });
  expect(node.titles()).toEqual(['Both', 'Later', 'Missed']);
  expect(said.warnings[0]).toContain('Connecting again');
});

test('starts --since-hours back, and then resumes, even within the cursor’s second', async () => {
  const { listener, listen, ping, node, crawled } = await gossipSetup();
  const at = now() - 60;
  listener.archive(ping('Old'), at - 7200);
  listener.archive(ping('Recent'), at, 'bb');
  const first = listen({ sinceHours: 1 });
  await crawled(1);
  await first.stop();
  listener.archive(ping('Tied'), at, 'aa');
  listen({ sinceHours: 9 });
  await crawled(2);
  expect(node.titles()).toEqual(['Recent', 'Tied']);
});

test('a gap is fatal and explained, until --reset', async () => {
  const { listener, listen, ping, node, crawled } = await gossipSetup();
  listener.archive(ping('Seen'), 1_700_000_000);
  const first = listen();
  await crawled(1);
  await first.stop();
  listener.archive(ping('Newer'), 1_700_090_000);
  listener.pruneBefore(1_700_090_000);
  await expect(listen().running).rejects.toThrow(
    /gap.*2023-11-14T22:13:20.*2023-11-15T23:13:20.*--reset/,
  );
  listen({ reset: true });
  await crawled(2);
  expect(node.titles()).toEqual(['Newer', 'Seen']);
});

test('a ping that was heard but not crawled outlives the run, with no archive', async () => {
  const { listener, listen, server, node, crawled } = await gossipSetup();
  const xml = Buffer.from(album('Slow'));
  const url = server.route('/slow', inTurn(stallsAfter(5, xml), staticRoute(xml)));
  const first = listen({ archiveDb: undefined });
  await first.heard();
  listener.send(listener.message([url]));
  await expect.poll(() => server.requestsFor('/slow')).toHaveLength(1);
  await first.stop();
  listen({ archiveDb: undefined });
  await crawled(1);
  expect(node.titles()).toEqual(['Slow']);
});

test('skips what is known not to be music until that expires, and is quiet about it', async () => {
  const { listener, listen, serve, server, said, feeds, posting, file, ping } = await gossipSetup();
  const talk = serve('Talk', album('Talk', '', 'podcast'));
  const DAY_MS = 86_400_000;
  async function pingAfter(days: number) {
    new Sqlite(file('skip.db'))
      .exec(`UPDATE crawl_outcomes SET attempted_at = ${Date.now() - days * DAY_MS}`)
      .close();
    said.results.length = 0;
    listener.archive(listener.message([talk, ...ping(`Music${days}`).iris]));
    const run = listen({ skipKnownNonMusic: true, skipTtlDays: 30, quiet: true, concurrency: 1 });
    await expect.poll(() => said.results).toMatchObject([{ outcome: 'accepted' }]);
    await run.stop();
    return server.requestsFor('/Talk').length;
  }
  await feeds([talk], posting);
  expect([await pingAfter(29), await pingAfter(31)]).toEqual([1, 2]);
});

test('a ping does not lead to loopback, and a second crawl is kept off the cursor', async () => {
  const { listener, listen, ping, server, said, crawled } = await gossipSetup();
  listener.archive(ping('Inside'));
  listen({ allowPrivate: false });
  await crawled(1);
  expect(said.results[0]?.reason).toContain('private or loopback');
  expect(server.requestsFor('/Inside')).toEqual([]);
  await expect(listen().running).rejects.toMatchObject({ code: 'busy' });
});
