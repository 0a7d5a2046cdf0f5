import { MAX_SATS_PER_MINUTE, type valueChannels } from '#shared/contract/extras/value.ts';
import type { Handlers } from '#shared/contract/index.ts';
import { AppError } from '#shared/errors.ts';
import { cancelled } from '../../platform/failure.ts';
import type { JobContext } from '../../platform/jobs/jobs.ts';
import type { Uses } from '../../platform/services.ts';
import { deleteStretches, rateOf, setRate } from '../../store/player-stretches.ts';
import { ledgerCsv } from './csv.ts';
import { lookUpUnknown, watchUnknown } from './look-up.ts';
import { listOffers } from './offers.ts';
import { Payer } from './payer.ts';
import { Quotes } from './quotes.ts';
import { splitFeed } from './splits/split-feed.ts';
import { Splitter } from './splits/splitter.ts';
import { Streaming } from './streaming.ts';
import { subjectOf } from './subject.ts';
import { walletRow } from './wallets/model.ts';
import { Wallets } from './wallets/wallets.ts';

type Needs = Uses<'home' | 'db' | 'config' | 'secrets' | 'events' | 'jobs' | 'workers' | 'http'>;
const SATS_PER_BITCOIN = 100_000_000;

export interface Value {
  handlers: Handlers<typeof valueChannels>;
  close: () => Promise<void>;
}

/** A resident app also looks up the payments whose outcome is unknown. */
export function openValue(services: Needs, resident: boolean): Value {
  const { db, jobs, events } = services;
  const payer = new Payer(services);
  const wallets = new Wallets(services);
  const splitter = new Splitter(services);
  const context = { services, payer, wallets, splitter };
  const quotes = new Quotes(context);
  const streaming = new Streaming(context);
  const { ledger } = payer;
  const closing = new AbortController();
  const stopWatching = resident ? watchUnknown(context, closing.signal) : undefined;
  const run = <Result>(
    title: string,
    work: (job: JobContext) => Promise<Result>,
    subject?: string,
  ): Promise<Result> => jobs.run({ kind: 'payment', title, subject }, work);
  const unknownCount = (): number =>
    db.column<number>(`SELECT count(*) FROM payments WHERE state = 'unknown'`)[0] ?? 0;

  const handlers: Value['handlers'] = {
    'value.split': (request) =>
      run('Reading the feed', ({ signal }) => splitFeed(services, splitter, request, signal)),
    'value.status': () => {
      const row = walletRow(db);
      return {
        wallet: row ? { kind: row.kind, name: row.name, canKeysend: row.can_keysend === 1 } : null,
        spentMsat: ledger.spentMsat(),
        isBudgetReached: streaming.isBudgetReached,
        streamProblem: row ? streaming.problem : null,
        offerCount: listOffers(db).length,
        unknownCount: unknownCount(),
      };
    },
    'value.terms': ({ target }) => {
      const { block, posts } = subjectOf(db, target);
      const suggested = Math.round((block?.suggested ?? 0) * SATS_PER_BITCOIN);
      return {
        posts,
        canBoost: block !== undefined,
        satsPerMinute: rateOf(db, target.showId),
        suggestedSats: suggested >= 1 && suggested <= MAX_SATS_PER_MINUTE ? suggested : null,
      };
    },
    'value.quoteBoost': (request) => quotes.boost(request, closing.signal),
    'value.quoteOffer': ({ episodeId }) => quotes.offer(episodeId, closing.signal),
    'value.pay': (acceptance) =>
      run('Paying', (job) => quotes.pay(acceptance, job), acceptance.quoteId),
    'value.invoices': (acceptance) =>
      run('Fetching invoices', (job) => quotes.invoices(acceptance, job), acceptance.quoteId),
    'value.setRate': ({ showId, satsPerMinute }) => {
      setRate(db, showId, satsPerMinute);
      events.changed('value.changed');
    },
    'value.heard': (heard) => streaming.hear(heard),
    'value.offers': () => listOffers(db),
    'value.declineOffers': ({ episodeIds }) => {
      for (const id of episodeIds) deleteStretches(db, id);
      events.changed('value.changed');
    },

    'wallet.connect': ({ connection }) =>
      run('Connecting the wallet', ({ signal }) => wallets.connect(connection, signal)),
    'wallet.connectWebln': () =>
      run('Connecting the wallet', ({ signal }) => wallets.connect(null, signal)),
    'wallet.disconnect': () => wallets.disconnect(),
    'wallet.balance': async () => ({
      msat: await wallets.use(closing.signal, (wallet) => wallet.balance()),
    }),
    'webln.take': ({ requestId }) => ({ request: wallets.webln.take(requestId) }),
    'webln.answer': ({ requestId, ...answer }) => wallets.webln.answer(requestId, answer),

    'ledger.list': (request) => ledger.page(request),
    'ledger.csv': () => ledgerCsv(ledger.select('true')),
    'ledger.lookUp': () =>
      run('Looking payments up', async ({ signal }) => ({
        settled: await lookUpUnknown(context, signal),
        left: unknownCount(),
      })),
    'ledger.mark': ({ paymentId, state }) => {
      const change = { state, note: `Marked as ${state === 'paid' ? 'paid' : 'not paid'} by you.` };
      if (
        !ledger.transition(paymentId, 'unknown', change) &&
        !ledger.transition(paymentId, 'invoice', change)
      )
        throw new AppError('invalid-input', 'The outcome of this payment is already known.');
    },
  };

  return {
    handlers,
    async close() {
      closing.abort(cancelled());
      await stopWatching?.();
    },
  };
}
