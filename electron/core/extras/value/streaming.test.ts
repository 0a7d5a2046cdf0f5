import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openTestApp } from '#testing/core.ts';
import { lightningAddress, nodeKey, recipient, timeSplit, valueBlock } from '#testing/lightning.ts';
import { payingLibrary } from '#testing/paying.ts';
import { writeBackup } from '../../features/backup/create.ts';
import { restoreBackup } from '../../features/backup/restore.ts';
import { keepPayments } from './restore.ts';

const TWO = () => valueBlock(recipient('Ana', 3), recipient('Bo', 1));

async function streamingLibrary(
  satsPerMinute: number,
  budget: number,
  ...input: Parameters<typeof payingLibrary>
) {
  const library = await payingLibrary(...input);
  const { app, call, target } = library;
  await call('value.setRate', { showId: target.showId, satsPerMinute });
  await call('settings.update', { daily_budget_sats: budget });
  function listenElsewhere() {
    const script = fileURLToPath(import.meta.resolve('#testing/listener-process.ts'));
    const child = spawn(process.execPath, [script, app.home, target.showId, target.episodeId], {
      stdio: 'inherit',
    });
    onTestFinished(() => void child.kill('SIGKILL'));
    return { child, exited: once(child, 'exit') };
  }
  return { ...library, listenElsewhere };
}

test('pays for minutes of content in batches, by the time splits that were heard', async () => {
  const { wallet, hear } = await streamingLibrary(10, 1000, () =>
    valueBlock(
      recipient('Ana', 9),
      recipient('Host', 1, undefined, 'fee="true"'),
      timeSplit(60, 120, recipient('Guest', 1)),
    ),
  );
  for (let at = 0; at < 290; at += 10) await hear(at, at + 10, { speed: 2 });
  expect(wallet.spent).toEqual([]);
  await hear(290, 300, { speed: 2 });
  expect(wallet.spent).toMatchObject([
    { to: nodeKey('Ana'), msat: 27_000 },
    { to: nodeKey('Host'), msat: 5000 },
    { to: nodeKey('Guest'), msat: 18_000 },
  ]);
  expect(JSON.parse(wallet.spent[0]!.records![7629169]!)).toMatchObject({
    action: 'stream',
    speed: '2',
    value_msat_total: 50_000,
  });
  await hear(300, 330, { stopped: true });
  expect(wallet.total()).toBe(50_000);
  await hear(330, 360, { stopped: true });
  expect(wallet.total()).toBe(60_000);
});

test('carries over what is too small to send, and loses none of it', async () => {
  const { wallet, hear } = await streamingLibrary(1, 1000, (server) =>
    valueBlock(
      recipient('Ana', 1),
      recipient('Bo', 3, lightningAddress(server, 'bo', { terms: { minSendable: 3000 } })),
    ),
  );
  for (let at = 0; at < 180; at += 60) await hear(at, at + 60, { stopped: true });
  expect(wallet.spent).toEqual([]);
  await hear(180, 240, { stopped: true });
  expect(wallet.spent).toMatchObject([{ msat: 1000 }, { to: 'bo', msat: 3000 }]);
});

test('nothing accrues without a rate or a wallet, and unpaid time survives an unreachable relay', async () => {
  const { app, call, wallet, target, hear } = await streamingLibrary(0, 1000, TWO);
  await hear(0, 600);
  await call('value.setRate', { showId: target.showId, satsPerMinute: 4 });
  await call('wallet.disconnect', {});
  await hear(0, 600);
  await call('wallet.connect', { connection: wallet.connection });
  wallet.close();
  await hear(0, 300);
  expect((await call('value.status', {})).streamProblem).toContain('cannot be reached');
  expect((await call('ledger.list', {})).count).toBe(0);
  expect(app.services.db.column('SELECT ms FROM stream_heard')).toEqual([300_000]);
});

test('stops at the budget, runs up no debt, and goes on a day later', async () => {
  const { call, wallet, hear, boost } = await streamingLibrary(8, 60, TWO);
  await hear(0, 300);
  await hear(300, 600);
  expect(wallet.spent.map(({ msat }) => msat)).toEqual([30_000, 10_000, 15_000, 5000]);
  await hear(0, 600);
  expect(await call('value.status', {})).toMatchObject({
    spentMsat: 60_000,
    isBudgetReached: true,
  });
  await boost(4);
  expect(wallet.total()).toBe(64_000);

  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() - 48 * 3_600_000 });
  onTestFinished(() => void vi.useRealTimers());
  await hear(0, 600);
  expect(wallet.total()).toBe(64_000);
  vi.setSystemTime(vi.getRealSystemTime() + 24 * 3_600_000);
  await hear(0, 60, { stopped: true });
  expect(wallet.total()).toBe(72_000);
});

test('routing fees and unknown outcomes count against the budget, and failures do not', async () => {
  const { call, wallet, hear, ledger } = await streamingLibrary(8, 40, TWO, { feeMsat: 1000 });
  wallet.onPay = () => ({ code: 'INSUFFICIENT_BALANCE', message: 'Empty' });
  await hear(0, 300);
  expect(await call('value.status', {})).toMatchObject({
    spentMsat: 0,
    streamProblem: 'Ana: The wallet said: Empty',
  });
  wallet.onPay = () => undefined;
  await hear(0, 300);
  expect((await ledger()).slice(2)).toMatchObject([
    { state: 'paid' },
    { state: 'failed', note: expect.stringContaining('budget') },
  ]);
  wallet.onPay = () => ({ code: 'INTERNAL', message: 'Oops' });
  await hear(0, 300);
  expect(await call('value.status', {})).toMatchObject({ spentMsat: 40_000, unknownCount: 2 });
});

test('three processes share one budget', async () => {
  const { wallet, ledger, listenElsewhere } = await streamingLibrary(4, 60, TWO);
  const exits = await Promise.all([1, 2, 3].map(() => listenElsewhere().exited));
  expect(exits.map(([code]) => code)).toEqual([0, 0, 0]);
  expect(wallet.total()).toBe(60_000);
  expect(new Set((await ledger()).map(({ state }) => state))).toEqual(new Set(['paid']));
});

test('a kill in mid-payment leaves "unknown", which holds its budget and is looked up', async () => {
  const { app, call, wallet, hear, ledger, listenElsewhere } = await streamingLibrary(4, 40, TWO);
  wallet.onPay = () => 'silent';
  const { child, exited } = listenElsewhere();
  await expect.poll(() => wallet.spent.length).toBe(1);
  await call('ledger.lookUp', {});
  expect(await ledger()).toMatchObject([{ state: 'sending' }, { state: 'pending' }]);
  child.kill('SIGKILL');
  await exited;

  wallet.onPay = () => undefined;
  await hear(0, 600);
  expect((await ledger()).map(({ state, msat }) => `${state} ${msat}`)).toEqual([
    'unknown 30000',
    'failed 10000',
    'paid 8000',
    'paid 2000',
  ]);
  openTestApp({ home: app.home, resident: true });
  await expect.poll(async () => (await ledger())[0]?.state).toBe('paid');
  expect(wallet.total()).toBe(40_000);
});

test('restoring a backup frees no budget and pays nothing twice', async () => {
  const { app, call, wallet, target, hear, ledger } = await streamingLibrary(8, 1000, TWO);
  await hear(0, 300);
  await hear(300, 540);
  const backup = path.join(app.home, 'backup');
  await writeBackup(app.services, backup);
  await hear(540, 600);
  await call('value.setRate', { showId: target.showId, satsPerMinute: 4 });
  await call('settings.update', { daily_budget_sats: 88 });
  const before = await ledger();

  await restoreBackup(app.services, backup, (work) => work(), keepPayments);
  expect(await ledger()).toEqual(before);
  await hear(0, 60, { stopped: true });
  expect(wallet.total()).toBe(84_000);
  await hear(0, 600);
  expect(wallet.total()).toBe(88_000);
});
