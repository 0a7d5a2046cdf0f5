import { randomUUID } from 'node:crypto';
import type { Payment, PaymentKind, PaymentState, Share } from '#shared/contract/extras/value.ts';
import type { OutputOf, ValidInputOf } from '#shared/contract/index.ts';
import { AppError } from '#shared/errors.ts';
import { DAY_MS } from '#shared/numbers.ts';
import type { Uses } from '../../platform/services.ts';
import type { PaymentSubject } from './subject.ts';

export interface Order {
  share: Share;
  about: PaymentSubject;
}

/** What one boost, offer or batch of streaming pays. */
export interface Batch<Each extends Order = Order> {
  id: string;
  kind: PaymentKind;
  message: string;
  orders: Each[];
}

export type Change = { state: PaymentState } & Partial<
  Pick<Payment, 'msat' | 'feeMsat' | 'note' | 'paymentHash' | 'invoice' | 'expiresAt'>
>;

const PAYMENTS = `(SELECT row, batch, wallet_id, id, at, kind, show_title AS showTitle,
  iif(state = 'invoice' AND expires_at <= @now, 'expired', state) AS state,
  episode_title AS episodeTitle, name, address, msat, fee_msat AS feeMsat, message, note,
  payment_hash AS paymentHash, invoice, expires_at AS expiresAt FROM payments)`;
const FIELDS = `id, at, kind, state, showTitle, episodeTitle, name, address, msat, feeMsat, message,
  note, paymentHash, invoice, expiresAt`;

const now = (): string => new Date().toISOString();

/** Records every payment before it is sent. Nothing is ever removed from the ledger. */
export class Ledger {
  readonly #services: Uses<'db' | 'config' | 'events'>;

  constructor(services: Uses<'db' | 'config' | 'events'>) {
    this.#services = services;
  }

  /** Runs `work` in a durable transaction, or in the one that is already open. */
  durably<Value>(work: () => Value): Value {
    const { db, events } = this.#services;
    if (db.open().inTransaction) return work();
    try {
      return db.durableTransaction(work);
    } finally {
      events.changed('value.changed');
    }
  }

  /** Returns the payment's id. */
  add(batch: Batch, { share, about }: Order, walletId: string | null): string {
    const id = randomUUID();
    this.#services.db.run(
      `INSERT INTO payments (id, batch, at, kind, state, wallet_id, show_title, episode_title, name,
       address, msat, message) VALUES (?, ?, ?, ?, 'pending', ?, ?, ?, ?, ?, ?, ?)`,
      ...[id, batch.id, now(), batch.kind, walletId, about.showTitle, about.episodeTitle],
      ...[share.name, share.address, share.msat, batch.message || null],
    );
    return id;
  }

  /** Returns false if the payment is no longer in state `from`. Fields missing from `change` are kept. */
  transition(id: string, from: PaymentState, change: Change): boolean {
    const { db } = this.#services;
    const { state, msat, feeMsat, note, paymentHash, invoice, expiresAt } = change;
    return this.durably(() => {
      if (db.get('SELECT 1 FROM payments WHERE payment_hash = ?', paymentHash ?? null))
        throw new AppError('integrity', 'Its server sent an invoice that it has sent before.');
      const changed = db.run(
        `UPDATE payments SET at = iif(state = 'pending', ?, at), state = ?, msat = coalesce(?, msat),
         fee_msat = coalesce(?, fee_msat), note = nullif(coalesce(?, note), ''),
         payment_hash = coalesce(?, payment_hash), invoice = coalesce(?, invoice),
         expires_at = coalesce(?, expires_at) WHERE id = ? AND state = ?`,
        ...[now(), state, msat, feeMsat, note, paymentHash, invoice, expiresAt, id, from].map(
          (value) => value ?? null,
        ),
      );
      return changed > 0;
    });
  }

  /** Closes the payments that a dead process left. Call this only while holding the payment lock. */
  closeAbandoned(): void {
    for (const { id, state } of this.select(`state IN ('pending', 'sending')`)) {
      const change: Change =
        state === 'pending'
          ? { state: 'failed', note: 'Podferry stopped before sending it.' }
          : { state: 'unknown', note: 'Podferry stopped before the wallet answered.' };
      this.transition(id, state, change);
    }
  }

  /** What streaming has or may have spent in the last 24 hours, with routing fees. */
  spentMsat(): number {
    const [spent = 0] = this.#services.db.column<number>(
      `SELECT coalesce(sum(msat + coalesce(fee_msat, 0)), 0) FROM payments
       WHERE state IN ('sending', 'paid', 'unknown') AND at > ? AND kind <> 'boost'`,
      new Date(Date.now() - DAY_MS).toISOString(),
    );
    return spent;
  }

  budgetLeftMsat(): number {
    const { config } = this.#services;
    return Math.max(config.values.daily_budget_sats * 1000 - this.spentMsat(), 0);
  }

  /** Oldest first. The condition is SQL of ours, and its values are named parameters. */
  select(condition: string, values: Record<string, unknown> = {}): Payment[] {
    const sql = `SELECT ${FIELDS} FROM ${PAYMENTS} WHERE ${condition} ORDER BY row`;
    return this.#services.db.all<Payment>(sql, { ...values, now: now() });
  }

  page(request: ValidInputOf<'ledger.list'>): OutputOf<'ledger.list'> {
    const { db } = this.#services;
    const values = { ...request, now: now() };
    const chosen = `${PAYMENTS} WHERE @filter IN ('all', state)`;
    const [count = 0] = db.column<number>(`SELECT count(*) FROM ${chosen}`, values);
    const [paidMsat = 0] = db.column<number>(
      `SELECT coalesce(sum(msat), 0) FROM payments WHERE state = 'paid'`,
    );
    const sql = `SELECT ${FIELDS} FROM ${chosen} ORDER BY row DESC LIMIT @limit OFFSET @offset`;
    return { payments: db.all<Payment>(sql, values), count, paidMsat };
  }
}
