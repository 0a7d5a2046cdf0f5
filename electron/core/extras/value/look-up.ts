import { DAY_MS } from '#shared/numbers.ts';
import type { Uses } from '../../platform/services.ts';
import type { Payer } from './payer.ts';
import type { Splitter } from './splits/splitter.ts';
import { walletRow } from './wallets/model.ts';
import type { Wallets } from './wallets/wallets.ts';

const CHECK_MS = 5000;
const MAX_WAIT_MS = 30 * 60_000;
const WATCH_DAYS = 3;
const UNSETTLED = `state IN ('pending', 'sending', 'unknown')`;

export interface PaymentContext {
  services: Uses<'db' | 'config' | 'events' | 'jobs' | 'http'>;
  payer: Payer;
  wallets: Wallets;
  splitter: Splitter;
}

/** Asks the wallet about payments with no known outcome, and pays nothing. Returns how many it settled. */
export async function lookUpUnknown(
  { services, payer, wallets }: PaymentContext,
  signal: AbortSignal,
  since = '',
): Promise<number> {
  payer.recover();
  const unknown = payer.ledger.select(
    `state = 'unknown' AND paymentHash NOT NULL AND wallet_id = @walletId AND at > @since`,
    { walletId: walletRow(services.db)?.id ?? null, since },
  );
  if (unknown.length === 0) return 0;
  return wallets.use(signal, async (wallet) => {
    let settled = 0;
    for (const { id, paymentHash } of unknown) {
      signal.throwIfAborted();
      const outcome = await wallet.lookUp(paymentHash ?? '');
      const change = outcome.state === 'paid' ? { note: '', ...outcome } : outcome;
      if (payer.ledger.transition(id, 'unknown', change) && outcome.state !== 'unknown')
        settled += 1;
    }
    return settled;
  });
}

/** Looks up unknown payments at start-up and soon after one appears, then less and less often. */
export function watchUnknown(context: PaymentContext, signal: AbortSignal): () => Promise<void> {
  let running: Promise<unknown> | undefined;
  let seen = '';
  let waitMs = CHECK_MS;
  let dueAt = 0;

  async function check(): Promise<void> {
    const since = new Date(Date.now() - WATCH_DAYS * DAY_MS).toISOString();
    const open = context.services.db
      .column<string>(`SELECT id FROM payments WHERE ${UNSETTLED}`)
      .join();
    if (open !== seen) [seen, waitMs, dueAt] = [open, CHECK_MS, 0];
    if (open === '' || Date.now() < dueAt) return;
    dueAt = Date.now() + (waitMs = Math.min(waitMs * 2, MAX_WAIT_MS));
    await lookUpUnknown(context, signal, since);
  }
  function tick(): void {
    // An unreachable wallet is asked again later.
    running ??= check()
      .catch(() => undefined)
      .finally(() => (running = undefined));
  }

  const timer = setInterval(tick, CHECK_MS);
  tick();
  return async () => {
    clearInterval(timer);
    await running;
  };
}
