import { randomUUID } from 'node:crypto';
import type { Payment, PaymentKind, Quote, Split } from '#shared/contract/extras/value.ts';
import type { ValidInputOf } from '#shared/contract/index.ts';
import { AppError } from '#shared/errors.ts';
import { sum } from '#shared/numbers.ts';
import type { JobContext } from '../../platform/jobs/jobs.ts';
import { LruMap } from '../../platform/lru-map.ts';
import { takeStretches } from '../../store/player-stretches.ts';
import { gatherInvoices } from './invoices.ts';
import type { Batch } from './ledger.ts';
import type { PaymentContext } from './look-up.ts';
import { listenOf, splitListen } from './offers.ts';
import { subjectOf, type PaymentSubject } from './subject.ts';

const MAX_QUOTES = 200;

type StoredQuote = Batch & { stretchRows: number[] };
type Acceptance = ValidInputOf<'value.pay'>;

/** Payments that the user asks for. What is paid is the quote that was shown, whatever the feed says by then. */
export class Quotes {
  readonly #context: PaymentContext;
  readonly #kept = new LruMap<StoredQuote>(MAX_QUOTES);

  constructor(context: PaymentContext) {
    this.#context = context;
  }

  async boost(
    { target, sats, seconds }: ValidInputOf<'value.quoteBoost'>,
    signal: AbortSignal,
  ): Promise<Quote> {
    const { services, splitter } = this.#context;
    const { block, about } = subjectOf(services.db, target);
    if (!block) throw new AppError('not-found', 'The feed names no Lightning recipients for this.');
    const split = await splitter.split({ block, msat: sats * 1000, seconds }, signal);
    return this.#keep('boost', split, { ...about, seconds }, []);
  }

  async offer(episodeId: string, signal: AbortSignal): Promise<Quote> {
    const listen = listenOf(this.#context.services.db, episodeId);
    if (!listen) throw new AppError('not-found', 'There is nothing to pay for this episode.');
    const split = await splitListen(this.#context.splitter, listen, signal);
    return this.#keep('offer', split, listen.about, listen.rows);
  }

  pay(acceptance: Acceptance, job: JobContext): Promise<Payment[]> {
    const { services, payer, wallets } = this.#context;
    const batch = this.#batchOf(acceptance);
    return payer.withPaymentLock(job.signal, () =>
      wallets.use(job.signal, (wallet) => {
        const recorded = payer.ledger.durably(() => {
          takeStretches(services.db, batch.stretchRows);
          return payer.record(batch, wallet);
        });
        return payer.send(recorded, wallet, job);
      }),
    );
  }

  invoices(acceptance: Acceptance, job: JobContext): Promise<Payment[]> {
    const batch = this.#batchOf(acceptance);
    if (batch.kind !== 'boost') throw new AppError('unsupported', 'Connect a wallet to pay this.');
    return gatherInvoices(this.#context, batch, job);
  }

  #keep(kind: PaymentKind, split: Split, about: PaymentSubject, stretchRows: number[]): Quote {
    const id = randomUUID();
    const orders = split.shares.map((share) => ({ share, about }));
    this.#kept.add(id, { id, kind, message: '', orders, stretchRows });
    return { ...split, id, msat: sum(split.shares.map(({ msat }) => msat)) };
  }

  #batchOf({ quoteId, message }: Acceptance): StoredQuote {
    const kept = this.#kept.get(quoteId);
    if (!kept) throw new AppError('plan-changed', 'This is out of date. Open it again.');
    return kept.kind === 'boost' ? { ...kept, message } : kept;
  }
}
