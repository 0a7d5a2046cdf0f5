import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { album, guidOf } from '#testing/crawl.ts';
import { crawlSetup } from '#testing/crawl-setup.ts';
import { answers, dropsAfter, inTurn, stallsAfter } from '#testing/faulty-routes.ts';
import { staticRoute, type Route } from '#testing/feed-server.ts';
import { item, rss } from '#testing/feeds.ts';
import { registeredCover } from '../../../features/discovery/covers.ts';
import { interleaveHosts, parseUrlList } from '../urls.ts';

const hangUp: Route = ({ socket }) => void socket.destroy();

describe('the local directory', () => {
  test('is searched by the Add box with the other directories off', async () => {
    const { app, feeds, serve, listed } = await crawlSetup();
    const url = serve(
      'a',
      album('Café Tides', '<description>&lt;b&gt;Rock&lt;/b&gt; pools</description>'),
    );
    await feeds([url, serve('Other')]);
    await app.call('settings.update', { apple_podcasts_url: '', podcast_index_url: '' });
    expect((await app.call('discovery.search', { words: 'cafe poo' })).shows).toMatchObject([
      { title: 'Café Tides', url, episodeCount: 1, directories: ['Local directory'] },
    ]);
    expect(await listed('" OR * NEAR(')).toEqual([]);
  });

  test('fetches no cover from a private address', async () => {
    const { app, feeds, serve, server } = await crawlSetup();
    const cover = server.route('/cover', staticRoute('picture'));
    await feeds([serve('a', album('Tides', `<image><url>${cover}</url></image>`))]);
    const [{ art }] = await app.call('directory.search', { words: 'tides' });
    expect(await registeredCover(app.services.art, art.split('/').at(-1))).toBeNull();
    expect(server.requestsFor('/cover')).toEqual([]);
  });

  test.each([
    ['<podcast:block>yes</podcast:block>', false],
    ['<podcast:block id="podferry">yes</podcast:block><podcast:block>no</podcast:block>', false],
    ['<itunes:block>Yes</itunes:block>', false],
    ['<podcast:block>yes</podcast:block><podcast:block id="Podferry">no</podcast:block>', true],
    ['<podcast:block id="spotify">yes</podcast:block>', true],
  ])('after %s, listing a show is %s', async (tags, stays) => {
    const { app, feeds, serve, listed } = await crawlSetup();
    await feeds([serve('Show')]);
    await feeds([serve('Show', album('Show', tags))]);
    expect(await listed('show')).toEqual(stays ? ['Show'] : []);
    expect((await app.call('directory.status', {})).blocked).toBe(stays ? 0 : 1);
  });

  test('follows a move, survives a temporary failure and drops a feed that is gone', async () => {
    const { app, feeds, serve, server, listed } = await crawlSetup();
    const [old, home] = [serve('old', album('Show')), serve('new', album('Show', ' '))];
    await feeds([old]);
    server.route('/old', answers(301, { location: home }));
    await feeds([old]);
    expect(await app.call('directory.search', { words: '' })).toMatchObject([{ url: home }]);
    server.route('/new', answers(404));
    await feeds([old]);
    expect(await listed()).toEqual(['Show']);
    server.route('/new', answers(410));
    await feeds([old]);
    expect(await listed()).toEqual([]);
  });

  test('shows failures, retries them, and is filled again after being emptied', async () => {
    const { app, serve, server, feeds, file } = await crawlSetup();
    const late = `${server.origin}/Late`;
    await feeds([late]);
    expect((await app.call('directory.status', {})).failures).toMatchObject([
      { url: late, message: expect.stringContaining('404') },
    ]);
    serve('Late');
    await app.call('directory.retry', {});
    expect(await app.call('directory.status', {})).toMatchObject({ shows: 1, failed: 0 });
    await feeds([late], { skipDb: file('own.db') });
    await app.call('directory.clear', {});
    expect((await feeds([late], { skipDb: file('own.db') })).counts.accepted).toBe(1);
  });

  test('refuses private feeds, and never prints a password', async () => {
    const { feeds, serve, server } = await crawlSetup();
    const url = serve('Paid');
    const { failures } = await feeds([url.replace('//', '//ana:hunter2@')]);
    expect(failures).toEqual([{ url, message: expect.stringContaining('login') }]);
    expect(server.requestsFor('/Paid')).toEqual([]);
  });
});

describe('fetching', () => {
  test('skips unchanged content by its ETag or its hash, unless forced', async () => {
    const { feeds, serve, server, node, posting } = await crawlSetup();
    const urls = [serve('Tagged'), server.route('/plain', answers(200, {}, album('Plain')))];
    await feeds(urls, posting);
    expect((await feeds(urls, posting)).counts.unchanged).toBe(2);
    expect(server.requestsFor('/Tagged')[1]?.headers['if-none-match']).toBeDefined();
    expect(node.posts).toHaveLength(2);
    expect((await feeds(urls, { ...posting, force: true })).counts.accepted).toBe(2);
    expect(node.posts.map((post) => post.force_reingest)).toEqual([false, false, true, true]);
  });

  test('retries after a dropped connection and a 429, but not a long Retry-After', async () => {
    const { feeds, server } = await crawlSetup();
    const xml = Buffer.from(album('Show'));
    const shaky = inTurn(
      dropsAfter(50, xml),
      answers(429, { 'retry-after': '1' }),
      staticRoute(xml),
    );
    expect((await feeds([server.route('/shaky', shaky)])).counts.accepted).toBe(1);
    const { failures } = await feeds([
      server.route('/busy', answers(429, { 'retry-after': '900' })),
    ]);
    expect(failures[0]?.message).toContain('429');
    expect(server.requestsFor('/busy')).toHaveLength(1);
  });

  test('reports a slow batch, and ends a feed at its deadline', async () => {
    const { feeds, server, said } = await crawlSetup();
    const url = server.route('/stuck', stallsAfter(10, Buffer.from(album('Stuck'))));
    const { failures } = await feeds([url], { feedTimeout: 0.5, slowAfter: 0.1 });
    expect(failures).toEqual([{ url, message: 'It did not finish by the deadline of 0.5 s.' }]);
    expect(said.warnings[0]).toContain(`Slow batch: 1 feed of 1 left. Waiting for ${url}`);
  });

  test('delays a host’s next feed, and resumes there after an interruption', async () => {
    const { feeds, serve, server, start, said } = await crawlSetup();
    const urls = [serve('A'), serve('B')];
    const context = start();
    const first = feeds(urls, { hostDelayMs: 3_600_000 }, context);
    await expect.poll(() => said.results).toHaveLength(1);
    context.stop();
    await expect(first).rejects.toMatchObject({ code: 'cancelled' });
    expect(server.requestsFor('/B')).toEqual([]);
    expect((await feeds(urls)).counts).toMatchObject({ skipped: 1, accepted: 1 });
    expect((await feeds(urls)).counts.unchanged).toBe(2);
  });
});

describe('a stophammer node', () => {
  test('gets the whole feed in its own form', async () => {
    const { feeds, serve, server, node, posting } = await crawlSetup();
    const xml = rss(`<title>Album</title><link>https://example.org/</link>
      <podcast:guid>${guidOf('Album')}</podcast:guid><podcast:medium>music</podcast:medium>
      <itunes:explicit>true</itunes:explicit><podcast:txt purpose="npub">npub1x</podcast:txt>
      <podcast:person role="Host" group="cast">Ana</podcast:person>
      <podcast:publisher><podcast:remoteItem feedGuid="label"/></podcast:publisher>
      <podcast:value type="lightning" method="keysend">
        <podcast:valueRecipient name="Band" type="node" address="02ab" split="99.5" customKey="7" customValue="x"/>
        <podcast:valueRecipient type="lnaddress" address="a@example.org" split="0.5" fee="true"/>
        <podcast:valueRecipient type="unknown" address="z" split="1"/><podcast:valueRecipient address="y" split="2"/>
      </podcast:value>
      <podcast:liveItem status="live" start="2026-05-01T12:00:00Z"><title>Gig</title><guid>gig</guid>
        <podcast:contentLink href="https://example.org/live">Listen</podcast:contentLink></podcast:liveItem>
      ${item(
        'One',
        `<guid>one</guid><pubDate>Fri, 01 May 2026 12:00:00 GMT</pubDate>
        <itunes:duration>3:05</itunes:duration><podcast:episode>4</podcast:episode>
        <podcast:remoteItem feedGuid="artist" medium="publisher"/>
        <podcast:transcript url="https://example.org/1.vtt" type="text/vtt"/>
        <podcast:alternateEnclosure type="audio/opus" length="9"><podcast:source uri="https://example.org/1.opus"/></podcast:alternateEnclosure>
        <podcast:value type="lightning" method="keysend"><podcast:valueTimeSplit startTime="60.4" duration="30" remotePercentage="95">
          <podcast:remoteItem feedGuid="f" itemGuid="i"/></podcast:valueTimeSplit></podcast:value>`,
      )}`);
    const home = serve('album', xml);
    const source = server.route('/short', answers(302, { location: home }));
    await feeds([source], posting);
    expect(node.posts).toMatchObject([
      {
        source_url: source,
        canonical_url: home,
        http_status: 200,
        content_hash: createHash('sha256').update(xml).digest('hex'),
        feed_data: {
          feed_guid: guidOf('Album'),
          entity_ids: [{ position: 0, value: 'npub1x' }],
          persons: [{ name: 'Ana', role: 'host', group_name: 'cast' }],
          remote_items: [{ remote_feed_guid: 'label', medium: 'publisher' }],
          links: [{ link_type: 'website', url: 'https://example.org/' }],
          feed_payment_routes: [
            { route_type: 'node', split: 995, fee: false, custom_key: '7', recipient_name: 'Band' },
            { route_type: 'lnaddress', split: 5, fee: true },
            { route_type: 'node', address: 'z', split: 10 },
            { route_type: 'node', address: 'y', split: 20 },
          ],
          live_items: [
            {
              live_item_guid: 'gig',
              start_at: 1_777_636_800,
              content_link: 'https://example.org/live',
            },
          ],
          tracks: [
            {
              ...{ track_guid: 'one', explicit: true, pub_date: 1_777_636_800 },
              ...{ duration_secs: 185, track_number: 4, enclosure_bytes: 5000 },
              remote_items: [{ position: 0, remote_feed_guid: 'artist', medium: 'publisher' }],
              transcripts: [{ mime_type: 'text/vtt' }],
              alternate_enclosures: [{ url: 'https://example.org/1.opus', bytes: 9 }],
              value_time_splits: [{ start_time_secs: 60, split: 95, remote_item_guid: 'i' }],
            },
          ],
        },
      },
    ]);
  });

  test.each([
    [{ accepted: true, no_change: true }],
    [{ accepted: false, reason: 'no_change' }],
    [{ accepted: false, reason: '[content_hash] NO_CHANGE' }],
  ])('means "unchanged" by %o', async (reply) => {
    const { feeds, serve, node, posting } = await crawlSetup();
    node.faults.push(answers(200, {}, JSON.stringify(reply)));
    expect((await feeds([serve('A')], posting)).counts.unchanged).toBe(1);
  });

  test('is retried three times and no more, and then gets the feed on the next run', async () => {
    const { feeds, serve, node, posting } = await crawlSetup();
    const urls = [serve('A')];
    node.faults.push(
      hangUp,
      answers(429, { 'retry-after': '0' }),
      answers(503),
      answers(502),
      hangUp,
    );
    expect((await feeds(urls, posting)).failures[0]?.message).toMatch(/not delivered.*502/);
    expect(node.faults).toHaveLength(1);
    expect((await feeds(urls, posting)).counts.accepted).toBe(1);
  });

  test('is not sent feeds it cannot accept, and its rejections are not failures', async () => {
    const { feeds, serve, node, posting, said } = await crawlSetup();
    const urls = [
      serve('Talk', album('Talk', '', 'podcast')),
      serve('Nameless', rss('<title>Nameless</title>')),
      serve('Long', album('Long', item('x').repeat(500))),
      serve('Wordy', album('Wordy', `<description>${'a '.repeat(1_100_000)}</description>`)),
    ];
    expect((await feeds(urls, { ...posting, concurrency: 1 })).counts.rejected).toBe(4);
    expect(said.results.map(({ reason }) => reason).join()).toMatch(
      /medium_music.*podcast:guid.*501 tracks.*2 MiB/,
    );
    expect(node.titles()).toEqual(['Talk']);
  });

  test('ends the crawl when it refuses the token, or stays unreachable', async () => {
    const { feeds, serve, node, posting } = await crawlSetup();
    const urls = Array.from({ length: 30 }, (_, index) => serve(`A${index}`));
    const ingest = { url: node.url, token: 'wrong' };
    await expect(feeds(urls, { ...posting, ingest, concurrency: 1 })).rejects.toThrow(
      'CRAWL_TOKEN',
    );
    expect(node.posts).toHaveLength(1);
    node.faults.push(...urls.map(() => answers(503, { 'retry-after': '900' })));
    await expect(feeds(urls, posting)).rejects.toThrow('none of 10 feeds in a row');
  });
});

test('a hand-written list of URLs is parsed', () => {
  const list = `# mine\r\n "https://a.example/1" ,https://a.example/2?ids=1,2 # old\r\rb.example/x\nhttps://a.example/1,`;
  const urls = ['https://a.example/1', 'https://a.example/2?ids=1,2', 'https://b.example/x'];
  expect(parseUrlList(list)).toEqual(urls);
  expect(interleaveHosts(urls.map((url) => ({ url })))[1]?.url).toBe('https://b.example/x');
});
