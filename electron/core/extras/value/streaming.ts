import { randomUUID } from 'node:crypto';
import type { ValueTarget } from '#shared/contract/extras/value.ts';
import type { ValidInputOf } from '#shared/contract/index.ts';
import { sum } from '#shared/numbers.ts';
import { toFailure } from '../../platform/failure.ts';
import type { JobContext } from '../../platform/jobs/jobs.ts';
import { rateOf } from '../../store/player-stretches.ts';
import type { Order } from './ledger.ts';
import { wholeSats } from './lightning/lnurl.ts';
import type { PaymentContext } from './look-up.ts';
import { segmentsOf } from './splits/blocks.ts';
import { payeeOf } from './splits/recipients.ts';
import { apportion, hasShares } from './splits/split.ts';
import { subjectOf } from './subject.ts';
import { walletRow, type Wallet } from './wallets/model.ts';

const MINUTE_MS = 60_000;
const SAT = 1000;

interface HeardRow {
  rowid: number;
  target: string;
  seconds: number;
  speed: number;
  ms: number;
  sixtieths: number;
}

type Due = Order & { payee: string; minMsat: number };

/** Scales whole-sat amounts down to fit the budget. An amount below its recipient's minimum is dropped. */
function scaledToBudget(due: Due[], leftMsat: number): Due[] {
  const payable = due.filter(({ share }) => share.problem === null);
  const amounts = payable.map(({ share }) => share.msat);
  if (sum(amounts) <= leftMsat) return due;
  const sats = apportion(Math.floor(leftMsat / SAT), amounts.map(BigInt));
  return payable
    .map((each, at) => ({ ...each, share: { ...each.share, msat: (sats[at] ?? 0) * SAT } }))
    .filter(({ share, minMsat }) => share.msat >= minMsat);
}

/**
 * Turns listening into payments: heard, then owed to each recipient, then in the ledger. Each step
 * is one transaction, so a crash can neither repeat nor skip it.
 */
export class Streaming {
  /** Why the last batch was not paid in full. */
  problem: string | null = null;
  readonly #context: PaymentContext;
  readonly #paying = new Set<string>();
  #retryAt = 0;

  constructor(context: PaymentContext) {
    this.#context = context;
  }

  get isBudgetReached(): boolean {
    return this.#context.payer.ledger.budgetLeftMsat() < SAT;
  }

  async hear(heard: ValidInputOf<'value.heard'>): Promise<void> {
    const { db, config, jobs, events } = this.#context.services;
    const { showId } = heard.target;
    // What is heard past the budget is free, and never becomes a debt.
    if (rateOf(db, showId) === 0 || !walletRow(db) || this.isBudgetReached) return;
    const batchMs = (heard.stopped ? 1 : config.values.stream_batch_minutes) * MINUTE_MS;
    const isDue = this.#accrue(heard) >= batchMs && (heard.stopped || Date.now() >= this.#retryAt);
    if (!isDue || this.#paying.has(showId)) return;
    this.#paying.add(showId);
    try {
      const about = { kind: 'payment', title: 'Streaming sats', subject: showId } as const;
      this.problem = await jobs.run(about, (job) => this.#payBatch(showId, job));
    } catch (error) {
      this.problem = toFailure(error).message;
      this.#retryAt = Date.now() + MINUTE_MS;
    } finally {
      this.#paying.delete(showId);
      events.changed('value.changed');
    }
  }

  /** Returns the milliseconds of the show that wait for a batch. */
  #accrue({ target, stretches, speed }: ValidInputOf<'value.heard'>): number {
    const { db } = this.#context.services;
    const { block = {} } = subjectOf(db, target);
    const hasOwn = hasShares(block.recipients ?? []);
    return db.transaction(() => {
      const rate = rateOf(db, target.showId);
      const segments = stretches.flatMap((each) => segmentsOf(block, each));
      for (const { timeSplit, seconds, ms } of segments) {
        if (rate === 0 || (timeSplit === -1 && !hasOwn)) continue;
        db.run(
          `INSERT INTO stream_heard VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO UPDATE
           SET seconds = excluded.seconds, speed = excluded.speed, ms = ms + excluded.ms,
               sixtieths = sixtieths + excluded.sixtieths`,
          ...[target.showId, JSON.stringify(target), timeSplit, seconds, speed, ms, ms * rate],
        );
      }
      const sql = 'SELECT total(ms) FROM stream_heard WHERE show_id = ?';
      return db.column<number>(sql, target.showId)[0] ?? 0;
    });
  }

  /** Returns the problem, if any. While the wallet is unreachable, the listening time stays unpaid. */
  #payBatch(showId: string, job: JobContext): Promise<string | null> {
    const { services, payer, wallets } = this.#context;
    return payer.withPaymentLock(job.signal, () =>
      wallets.use(job.signal, async (wallet) => {
        const warnings = await this.#allocateHeard(showId, job.signal);
        const due = await this.#due(showId, wallet, job.signal);
        const batch = payer.ledger.durably(() => {
          const taken = due.filter(({ payee, share: { msat } }) =>
            services.db.run(
              'UPDATE stream_owed SET msat = msat - ? WHERE show_id = ? AND payee = ? AND msat >= ?',
              ...[msat, showId, payee, msat],
            ),
          );
          services.db.run('DELETE FROM stream_owed WHERE msat = 0');
          const orders = scaledToBudget(taken, payer.ledger.budgetLeftMsat());
          return payer.record({ id: randomUUID(), kind: 'stream', message: '', orders }, wallet);
        });
        const unpaid = (await payer.send(batch, wallet, job)).find(({ state }) => state !== 'paid');
        if (!unpaid) return warnings[0] ?? null;
        return `${unpaid.name ?? unpaid.address ?? 'A recipient'}: ${unpaid.note ?? ''}`;
      }),
    );
  }

  async #allocateHeard(showId: string, signal: AbortSignal): Promise<string[]> {
    const { db } = this.#context.services;
    const warnings: string[] = [];
    const sql = 'SELECT rowid, * FROM stream_heard WHERE show_id = ? AND ms > 0';
    for (const { rowid, target, seconds, speed, ms, sixtieths } of db.all<HeardRow>(sql, showId)) {
      const msat = Math.floor(sixtieths / 60);
      let orders: Order[] = [];
      try {
        const { block = {}, about } = subjectOf(db, JSON.parse(target) as ValueTarget);
        const split = await this.#context.splitter.split({ block, msat, seconds }, signal);
        orders = split.shares.map((share) => ({ share, about: { ...about, seconds, speed } }));
        warnings.push(...split.warnings);
      } catch (error) {
        // The episode or its recipients have left the feed, so there is no one to pay.
        signal.throwIfAborted();
        warnings.push(toFailure(error).message);
      }
      db.transaction(() => {
        const isStillDue = db.run(
          `UPDATE stream_heard SET ms = ms - @ms, sixtieths = sixtieths - @used
           WHERE rowid = @rowid AND target = @target AND ms >= @ms AND sixtieths >= @used`,
          { rowid, target, ms, used: msat * 60 },
        );
        db.run('DELETE FROM stream_heard WHERE ms = 0 AND sixtieths = 0');
        for (const order of isStillDue ? orders : []) {
          db.run(
            `INSERT INTO stream_owed VALUES (?, ?, ?, ?) ON CONFLICT DO UPDATE
             SET msat = msat + excluded.msat, details = excluded.details`,
            ...[showId, payeeOf(order.share), order.share.msat, JSON.stringify(order)],
          );
        }
      });
    }
    return warnings;
  }

  /** The whole sats owed to each recipient, if they reach its minimum. The rest is carried over. */
  async #due(showId: string, wallet: Wallet, signal: AbortSignal): Promise<Due[]> {
    const { services, payer } = this.#context;
    const owed = services.db.all<{ payee: string; msat: number; details: string }>(
      'SELECT * FROM stream_owed WHERE show_id = ? AND msat >= ? ORDER BY rowid',
      ...[showId, SAT],
    );
    const due = await Promise.all(
      owed.map(async ({ payee, msat, details }) => {
        const { share, about } = JSON.parse(details) as Order;
        let minMsat = SAT;
        try {
          const route = await payer.routes.find(share, wallet.canKeysend, signal);
          if (route.via === 'invoice') minMsat = Math.max(route.minSendable, SAT);
        } catch (error) {
          share.problem = toFailure(error).message;
        }
        return { payee, about, minMsat, share: { ...share, msat: wholeSats(msat) } };
      }),
    );
    signal.throwIfAborted();
    return due.filter(({ share, minMsat }) => share.msat >= minMsat);
  }
}
