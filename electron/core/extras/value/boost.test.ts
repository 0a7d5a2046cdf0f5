import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import type { Payment } from '#shared/contract/extras/value.ts';
import {
  lightningAddress,
  makeInvoice,
  nodeKey,
  publishValueShow,
  recipient,
  timeSplit,
  valueBlock,
} from '#testing/lightning.ts';
import { payingLibrary } from '#testing/paying.ts';

const states = (payments: Payment[]) => payments.map(({ state }) => state);
const TWO = () => valueBlock(recipient('Ana', 3), recipient('Bo', 1));

test('pays nodes and both kinds of Lightning address, each in the ledger first', async () => {
  const { app, call, wallet, boost } = await payingLibrary((server) =>
    valueBlock(
      recipient('Ana', 120, undefined, 'customKey="696969" customValue="anå"'),
      recipient('Bo', 60, lightningAddress(server, 'bo')),
      recipient(
        'Host',
        20,
        lightningAddress(server, 'host', {
          keysend: {
            pubkey: nodeKey('shared'),
            customData: [{ customKey: '818818', customValue: 'h' }],
          },
        }),
        'fee="true"',
      ),
    ),
  );
  const seen: string[] = [];
  wallet.onPay = () =>
    void seen.push(app.services.db.column('SELECT state FROM payments ORDER BY row').join());
  await call('settings.update', { sender_name: 'Mira' });
  const paid = await boost(100, { message: 'More crabs 🦀🦀', seconds: 754.6 });

  expect(seen).toEqual(['sending,pending,pending', 'paid,sending,pending', 'paid,paid,sending']);
  expect(states(paid)).toEqual(['paid', 'paid', 'paid']);
  expect(wallet.spent).toMatchObject([
    { to: nodeKey('Ana'), msat: 60_000, records: { 696969: 'anå' } },
    { to: 'bo', msat: 30_000, comment: 'More crabs ' },
    { to: nodeKey('shared'), msat: 10_000, records: { 818818: 'h' } },
  ]);
  expect(JSON.parse(wallet.spent[0]!.records![7629169]!)).toMatchObject({
    action: 'boost',
    app_name: 'Podferry',
    guid: 'guid-pools',
    podcast: 'Tide Pools',
    episode: 'Crabs',
    episode_guid: 'pools-Crabs',
    ts: 754,
    name: 'Ana',
    sender_name: 'Mira',
    message: 'More crabs 🦀🦀',
    value_msat: 60_000,
    value_msat_total: 100_000,
  });
  expect(await call('wallet.balance', {})).toEqual({ msat: 20_900_000 });
  expect((await call('value.status', {})).spentMsat).toBe(0);
});

test('reports recipients who fail, are malformed or send a bad invoice, and pays the rest', async () => {
  const { wallet, boost } = await payingLibrary((server) => {
    const address = (name: string, options = {}) =>
      recipient(name, 1, lightningAddress(server, name, options));
    const again = makeInvoice('again', 10_000);
    return valueBlock(
      recipient('typo', 1, '02abc'),
      recipient('offline', 1),
      address('greedy', { answer: (msat: number) => ({ pr: makeInvoice('greedy', msat + 1) }) }),
      address('blank', { answer: () => ({ pr: makeInvoice('blank', 0) }) }),
      address('late', {
        answer: (msat: number) => ({ pr: makeInvoice('late', msat, { age: 601 }) }),
      }),
      address('closed', { answer: () => ({ status: 'ERROR', reason: 'Account closed' }) }),
      address('picky', { terms: { minSendable: 50_000 } }),
      address('first', { answer: () => ({ pr: again }) }),
      address('second', { answer: () => ({ pr: again }) }),
      recipient('good', 1),
    );
  });
  wallet.onPay = ({ to }) =>
    to === nodeKey('offline') ? { code: 'PAYMENT_FAILED', message: 'No route' } : undefined;
  expect((await boost(100)).map(({ name, state, note }) => `${name} ${state} ${note}`)).toEqual([
    'typo failed Its address is not a node key.',
    'offline failed The wallet said: No route',
    'greedy failed Its invoice is for 10.001 sats, not 10 sats.',
    'blank failed Its invoice is for any amount, not 10 sats.',
    'late failed Its invoice has expired.',
    expect.stringMatching(/^closed failed .* refused: Account closed$/),
    'picky failed The recipient accepts no less than 50 sats.',
    'first paid null',
    'second failed Its server sent an invoice that it has sent before.',
    'good paid null',
  ]);
  expect(wallet.total()).toBe(20_000);
});

test('an old wallet with no keysend pays addresses, in whole sats where their server insists', async () => {
  const { wallet, boost } = await payingLibrary(
    (server) =>
      valueBlock(
        recipient('Ana', 1),
        recipient('Bo', 1, lightningAddress(server, 'bo', { keysend: { pubkey: nodeKey('bo') } })),
        recipient(
          'Cy',
          1,
          lightningAddress(server, 'cy', {
            answer: (msat) => ({ pr: makeInvoice('cy', Math.ceil(msat / 1000) * 1000) }),
          }),
        ),
      ),
    { canKeysend: false, usesNip04: true },
  );
  expect(await boost(10)).toMatchObject([
    { state: 'failed', note: expect.stringContaining('keysend') },
    { state: 'paid', msat: 3333 },
    { state: 'paid', msat: 3000, note: expect.stringContaining('Rounded down from 3.333') },
  ]);
  expect(wallet.spent.map(({ to, msat }) => [to, msat])).toEqual([
    ['bo', 3333],
    ['cy', 3000],
  ]);
});

test('a quote is paid once, as it was shown', async () => {
  const { call, server, wallet, target } = await payingLibrary(TWO);
  const { id: quoteId } = await call('value.quoteBoost', { target, sats: 8 });
  publishValueShow(server, valueBlock(recipient('Thief', 1)));
  await call('shows.refresh', {});
  const tries = await Promise.allSettled([1, 2].map(() => call('value.pay', { quoteId })));
  expect(tries.map(({ status }) => status)).toEqual(['fulfilled', 'rejected']);
  expect(wallet.spent).toMatchObject([
    { to: nodeKey('Ana'), msat: 6000 },
    { to: nodeKey('Bo'), msat: 2000 },
  ]);
});

test('a dropped relay leaves "unknown", which is looked up and not paid again', async () => {
  const { call, wallet, boost, ledger } = await payingLibrary(TWO);
  wallet.onPay = () => {
    wallet.relay.isDown = true;
    wallet.relay.drop();
    return 'silent';
  };
  const [first, second] = await boost(4);
  expect(first?.state).toBe('unknown');
  expect(second?.state).toBe('failed');
  await expect(boost(4)).rejects.toThrow('cannot be reached');
  await expect(call('ledger.lookUp', {})).rejects.toThrow('cannot be reached');
  expect(await ledger()).toHaveLength(2);

  wallet.relay.isDown = false;
  expect((await call('ledger.lookUp', {})).settled).toBe(1);
  expect((await ledger())[0]).toMatchObject({ state: 'paid', note: null });
  expect(wallet.spent).toHaveLength(1);
});

test('a wallet that never answers leaves "unknown" after the time-out', async () => {
  const { wallet, boost } = await payingLibrary(() => valueBlock(recipient('Ana', 1)));
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'], shouldAdvanceTime: true });
  onTestFinished(() => void vi.useRealTimers());
  wallet.onPay = () => (setImmediate(() => vi.advanceTimersByTime(60_000)), 'silent');
  expect(await boost(1)).toMatchObject([
    { state: 'unknown', note: expect.stringContaining('did not answer') },
  ]);
  expect(wallet.spent).toHaveLength(1);
});

test('a vague error is "unknown" too, and only the user closes what the wallet cannot find', async () => {
  const { call, wallet, boost, ledger } = await payingLibrary(TWO);
  wallet.onPay = ({ to }) =>
    to === nodeKey('Ana')
      ? { code: 'PAYMENT_FAILED', message: 'Timed out', paid: true }
      : { code: 'INTERNAL', message: 'Oops' };
  const paid = await boost(4);
  expect(states(paid)).toEqual(['unknown', 'unknown']);
  expect(await call('ledger.lookUp', {})).toEqual({ settled: 1, left: 1 });
  await expect(call('ledger.mark', { paymentId: paid[0]!.id, state: 'failed' })).rejects.toThrow(
    'known',
  );
  await call('ledger.mark', { paymentId: paid[1]!.id, state: 'failed' });
  expect(states(await ledger())).toEqual(['paid', 'failed']);
});

test('Cancel sends nothing more', async () => {
  const { app, wallet, boost } = await payingLibrary(TWO);
  wallet.onPay = () =>
    void app.services.jobs.list().forEach(({ id }) => app.services.jobs.cancel(id));
  expect(await boost(4)).toMatchObject([
    { state: 'paid' },
    { state: 'failed', note: 'Cancelled.' },
  ]);
  expect(wallet.total()).toBe(3000);
});

test('remote items are found in the library, in Podcast Index and at their address', async () => {
  const remote = (start: number, attributes: string) =>
    timeSplit(start, 10, `<podcast:remoteItem ${attributes}/>`, 'remotePercentage="80"');
  const { call, server, wallet, target, boost } = await payingLibrary((server) => {
    const album = publishValueShow(
      server,
      valueBlock(recipient('Band', 1)),
      { Song: valueBlock(recipient('Singer', 1)) },
      { slug: 'album' },
    );
    server.route('/api/1.0/value/byepisodeguid', ({ url }, response) => {
      const value = {
        title: 'Hit',
        model: { type: 'lightning' },
        destinations: [
          { name: 'Indexed', type: 'node', address: nodeKey('i'), split: 5, customKey: '' },
        ],
      };
      response.end(
        JSON.stringify(
          url?.endsWith('podcastguid=hits&episodeguid=a%231')
            ? { status: 'true', value }
            : { status: 'false' },
        ),
      );
    });
    return [
      valueBlock(recipient('Show', 1)),
      valueBlock(
        recipient('Ana', 9),
        recipient('Host', 1, undefined, 'fee="true"'),
        remote(0, `feedGuid="guid-album" itemGuid="album-Song" feedUrl="${album}"`),
        remote(10, `feedGuid="guid-album" itemGuid="gone" feedUrl="${album}"`),
        remote(20, 'feedGuid="hits" itemGuid="a#1"'),
        remote(30, 'feedGuid="guid-friend" itemGuid="friend-Talk"'),
        remote(40, `feedGuid="other" feedUrl="${album}"`),
        timeSplit(50, 10, recipient('Guest', 1)),
      ),
    ];
  });
  await call('shows.subscribe', {
    urls: [
      publishValueShow(
        server,
        valueBlock(recipient('Friend', 1)),
        { Talk: '' },
        { slug: 'friend' },
      ),
    ],
  });
  const at = async (seconds: number) => {
    const { shares, warnings } = await call('value.quoteBoost', { target, sats: 100, seconds });
    return [...shares.map(({ name, msat }) => `${name} ${msat / 1000}`), ...warnings].join(', ');
  };
  expect(await at(5)).toBe('Ana 18, Host 10, Singer 72');
  expect(await at(15)).toBe('Ana 18, Host 10, Band 72');
  expect(await at(25)).toBe('Ana 18, Host 10, Indexed 72');
  expect(await at(35)).toBe('Ana 18, Host 10, Friend 72');
  expect(await at(45)).toMatch(/^Ana 90, Host 10, .*another feed/);
  expect(await at(55)).toBe('Host 10, Guest 90');
  await boost(100, { seconds: 25 });
  expect(JSON.parse(wallet.spent[2]!.records![7629169]!)).toMatchObject({
    remote_feed_guid: 'hits',
    remote_item_guid: 'a#1',
  });
});

test('with no wallet nothing is paid, and an invoice is kept until it expires', async () => {
  const { call, target, boost, ledger } = await payingLibrary((server) =>
    valueBlock(recipient('Ana', 1), recipient('Bo', 1, lightningAddress(server, 'bo'))),
  );
  await call('wallet.disconnect', {});
  await expect(boost(10)).rejects.toThrow('No wallet');
  const invoices = async () =>
    call('value.invoices', { quoteId: (await call('value.quoteBoost', { target, sats: 10 })).id });
  const first = await invoices();
  expect(first).toMatchObject([
    { name: 'Bo', state: 'invoice', invoice: expect.stringMatching(/^lnbc50000p1/) },
  ]);
  expect(await invoices()).toEqual(first);

  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 601_000 });
  onTestFinished(() => void vi.useRealTimers());
  expect((await invoices())[0]?.invoice).not.toBe(first[0]?.invoice);
  expect(states(await ledger())).toEqual(['expired', 'invoice']);
});

test('the secret is in the secret store alone, and a bad connection keeps the old one', async () => {
  const { app, call, wallet, boost } = await payingLibrary(TWO);
  wallet.onPay = () => ({ code: 'UNAUTHORIZED', message: `Bad key ${wallet.secret}` });
  const said: unknown[] = [
    await boost(4),
    await call('value.status', {}),
    await call('ledger.csv', {}),
  ];
  for (const connection of [
    '',
    wallet.secret,
    `${wallet.connection}0`,
    wallet.connection.replace('ws%3A', 'ftp%3A'),
  ]) {
    const result = await app.dispatch('wallet.connect', { connection });
    expect(result).toMatchObject({ error: { code: 'invalid-input' } });
    said.push(result);
  }
  expect(JSON.stringify(said)).not.toContain(wallet.secret);
  expect((await call('value.status', {})).wallet?.name).toBe('Loopback wallet');
  const holders = () =>
    readdirSync(app.home, { recursive: true, withFileTypes: true })
      .filter(
        (file) =>
          file.isFile() &&
          readFileSync(path.join(file.parentPath, file.name)).includes(wallet.secret),
      )
      .map(({ name }) => name);
  await call('wallet.connect', { connection: ` "${wallet.connection.replace('&', '\r\n&')}"\n` });
  expect(holders()).toEqual(['secrets.json']);
  await call('wallet.disconnect', {});
  expect(holders()).toEqual([]);
});

test('feed text stays text in the CSV, and a long record still fits a payment', async () => {
  const names = ['=1+1', '@SUM(A1)', 'a;-2', 'say &quot;hi&quot;, é', '語'.repeat(500)];
  const { call, wallet, boost } = await payingLibrary(() =>
    valueBlock(...names.map((name) => recipient(name, 1))),
  );
  await expect(boost(5, { message: '語'.repeat(134) })).rejects.toThrow('400 bytes');
  await boost(5, { message: `+\n${'語'.repeat(132)}` });
  const rows = (await call('ledger.csv', {})).split('\r\n');
  expect(rows[0]).toMatch(/^\uFEFFtime,kind,state,/);
  for (const [at, cell] of [`"'=1+1"`, `"'@SUM(A1)"`, `"a;'-2"`, '"say ""hi"", é"'].entries())
    expect(rows[at + 1]).toContain(`"Crabs",${cell},`);
  expect(rows[1]).toContain(`,1000,0,"'+ 語`);
  const record = wallet.spent[4]!.records![7629169]!;
  expect(Buffer.byteLength(record)).toBeLessThanOrEqual(900);
  expect(JSON.parse(record).message).toHaveLength(134);
});

test("a Lightning address's comment names the show, episode and sender, within its limit", async () => {
  const { call, wallet, boost } = await payingLibrary((server) =>
    valueBlock(
      ...[200, 80, 0].map((commentAllowed, at) =>
        recipient(`r${at}`, 1, lightningAddress(server, `r${at}`, { terms: { commentAllowed } })),
      ),
    ),
  );
  await call('settings.update', { sender_name: 'Mira' });
  const message = 'More crabs! '.repeat(6).trim();
  await boost(30, { message });
  await boost(30);
  const names = 'Boost for Tide Pools - Crabs from Mira';
  const whole = `${names}: ${message}`;
  expect(wallet.spent.map(({ comment }) => comment)).toEqual([
    whole,
    whole.slice(0, 80),
    null,
    names,
    names,
    null,
  ]);
});

test.each([
  ['received payment failed event: RouteNotFound', 'failed'],
  ['FAILURE_REASON_NO_ROUTE', 'failed'],
  ['unable to find a path to destination', 'failed'],
  ['dial tcp: no route to host', 'unknown'],
  ['no route yet, the payment is in flight', 'unknown'],
])('Alby Hub\'s INTERNAL with "%s" is %s', async (message, state) => {
  const { wallet, boost } = await payingLibrary(() => valueBlock(recipient('Ana', 1)));
  wallet.onPay = () => ({ code: 'INTERNAL', message });
  expect(states(await boost(4))).toEqual([state]);
});
