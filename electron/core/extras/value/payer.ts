import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Payment } from '#shared/contract/extras/value.ts';
import { AppError } from '#shared/errors.ts';
import { formatSats } from '#shared/format.ts';
import { sum } from '#shared/numbers.ts';
import type { Lock } from '../../platform/db/lock.ts';
import { tryPaymentLock } from '../../platform/db/payment-lock.ts';
import { toFailure } from '../../platform/failure.ts';
import type { JobContext } from '../../platform/jobs/jobs.ts';
import type { Uses } from '../../platform/services.ts';
import { sha256 } from '../../platform/text/digest.ts';
import { Ledger, type Batch, type Change, type Order } from './ledger.ts';
import { boostRecord } from './lightning/boost-record.ts';
import { lnurlComment } from './lightning/comment.ts';
import { fetchInvoice, wholeSats } from './lightning/lnurl.ts';
import { Routes } from './lightning/routes.ts';
import { BOOST_RECORD } from './splits/recipients.ts';
import { walletRow, type Outcome, type Wallet } from './wallets/model.ts';

const LOCK_POLL_MS = 100;

export type Recorded = Order & { id: string };

interface Prepared {
  facts: Omit<Change, 'state'> & { msat: number };
  send: () => Promise<Outcome>;
}

export const roundingNote = (planned: number, msat: number): string | undefined =>
  msat === planned ? undefined : `Rounded down from ${formatSats(planned)}, to whole sats.`;

/** Sends payments: one at a time across all processes, each in the ledger first, none twice. */
export class Payer {
  readonly ledger: Ledger;
  readonly routes: Routes;
  readonly #services: Uses<'home' | 'db' | 'config' | 'http'>;

  constructor(services: Uses<'home' | 'db' | 'config' | 'events' | 'http'>) {
    this.#services = services;
    this.ledger = new Ledger(services);
    this.routes = new Routes(services.http);
  }

  /** Call `record` and `send` only inside `work`. */
  async withPaymentLock<Value>(signal: AbortSignal, work: () => Promise<Value>): Promise<Value> {
    let lock: Lock | null;
    while (!(lock = tryPaymentLock(this.#services.home)))
      await sleep(LOCK_POLL_MS, null, { signal });
    try {
      this.ledger.closeAbandoned();
      return await work();
    } finally {
      lock.release();
    }
  }

  /** Closes the payments that a dead process left, unless another process is paying now. */
  recover(): void {
    const lock = tryPaymentLock(this.#services.home);
    try {
      if (lock) this.ledger.closeAbandoned();
    } finally {
      lock?.release();
    }
  }

  record(batch: Batch, wallet: Wallet): Batch<Recorded> {
    const { ledger } = this;
    return ledger.durably(() => {
      if (ledger.select('batch = @id', { id: batch.id }).length > 0)
        throw new AppError('plan-changed', 'This has been sent already. See Payments.');
      const payable = batch.orders.map(({ share }) => (share.problem ? 0 : share.msat));
      this.#checkBudget(batch, sum(payable));
      const orders = batch.orders
        .filter(({ share }) => share.msat > 0 || share.problem !== null)
        .map((order) => ({ ...order, id: ledger.add(batch, order, wallet.id) }));
      return { ...batch, orders };
    });
  }

  async send(batch: Batch<Recorded>, wallet: Wallet, job: JobContext): Promise<Payment[]> {
    const { ledger } = this;
    for (const [at, order] of batch.orders.entries()) {
      job.progress(at / batch.orders.length, order.share.name ?? undefined);
      let prepared: Prepared;
      try {
        job.signal.throwIfAborted();
        prepared = await this.#prepare(batch, order, wallet, job.signal);
        job.signal.throwIfAborted();
        this.#commit(batch, order, wallet, prepared);
      } catch (error) {
        ledger.transition(order.id, 'pending', { state: 'failed', note: toFailure(error).message });
        continue;
      }
      ledger.transition(order.id, 'sending', await prepared.send());
    }
    return ledger.select('batch = @id', { id: batch.id });
  }

  /** The last step before money moves. Routing fees or the user may have changed things since `record`. */
  #commit(batch: Batch, order: Recorded, wallet: Wallet, { facts }: Prepared): void {
    this.ledger.durably(() => {
      if (walletRow(this.#services.db)?.id !== wallet.id)
        throw new AppError('cancelled', 'The wallet was disconnected.');
      this.#checkBudget(batch, facts.msat);
      const note = roundingNote(order.share.msat, facts.msat);
      if (!this.ledger.transition(order.id, 'pending', { ...facts, note, state: 'sending' }))
        throw new AppError('busy', 'Another Podferry has closed this payment.');
    });
  }

  #checkBudget({ kind }: Batch, msat: number): void {
    if (kind === 'boost') return;
    const left = this.ledger.budgetLeftMsat();
    if (msat <= left) return;
    const problem = `${formatSats(msat)} would pass the daily budget, of which ${formatSats(left)}`;
    throw new AppError('too-large', `${problem} can still be spent.`);
  }

  async #prepare(
    batch: Batch,
    order: Recorded,
    wallet: Wallet,
    signal: AbortSignal,
  ): Promise<Prepared> {
    const { http, config } = this.#services;
    const { share } = order;
    const route = await this.routes.find(share, wallet.canKeysend, signal);
    if (route.via === 'invoice') {
      const comment = lnurlComment(batch, order, {
        senderName: config.values.sender_name,
        maxLength: route.commentAllowed,
      });
      const request = { terms: route, msat: share.msat, comment };
      const facts = await fetchInvoice(http, request, signal);
      return { facts, send: () => wallet.payInvoice(facts.invoice) };
    }
    // WebLN's keysend counts in whole sats, and picks its own preimage.
    const isWebln = wallet.kind === 'webln';
    const msat = isWebln ? wholeSats(share.msat) : share.msat;
    if (msat === 0) throw new AppError('unsupported', 'This wallet cannot send less than 1 sat.');
    // Choosing the preimage here gives the hash to look it up by, should no answer come.
    const preimage = randomBytes(32);
    const paymentHash = isWebln ? null : sha256(preimage);
    const record = boostRecord(batch, order, { msat, senderName: config.values.sender_name });
    const records = { ...route.records, [BOOST_RECORD]: record };
    const keysend = { pubkey: route.pubkey, msat, records, preimage: preimage.toString('hex') };
    return { facts: { msat, paymentHash }, send: () => wallet.payKeysend(keysend) };
  }
}
