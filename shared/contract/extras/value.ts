import { z } from 'zod';
import { id, takes } from '../channel.ts';
import { feedSource } from '../feeds.ts';

/** One bitcoin. In millisats, sums of many such amounts are still exact in a double. */
export const MAX_SATS = 100_000_000;
export const MAX_SATS_PER_MINUTE = 100_000;
/** A keysend payment has about a kilobyte for everything that it says. */
export const MAX_MESSAGE_BYTES = 400;

/** One recipient's part of an amount. */
export interface Share {
  name: string | null;
  address: string | null;
  msat: number;
  /** `node` or `lnaddress`, unless the feed is wrong. */
  type: string | null;
  fee: boolean;
  customKey: string | null;
  customValue: string | null;
  /** The item of another feed that a time split sends it to. */
  remote: { feedGuid: string | null; itemGuid: string | null; title: string | null } | null;
  /** Why it cannot be paid. Its part then stays in the wallet. */
  problem: string | null;
}

export interface Split {
  shares: Share[];
  warnings: string[];
}

/** What was shown to the user. It can be paid once, exactly as it stands. */
export interface Quote extends Split {
  id: string;
  msat: number;
}

export type PaymentKind = 'boost' | 'stream' | 'offer';
/** `invoice` and `expired` are for invoices that are paid from elsewhere, by their QR code. */
export type PaymentState =
  'pending' | 'sending' | 'paid' | 'failed' | 'unknown' | 'invoice' | 'expired';

export interface Payment {
  id: string;
  at: string;
  kind: PaymentKind;
  state: PaymentState;
  showTitle: string;
  episodeTitle: string | null;
  name: string | null;
  address: string | null;
  msat: number;
  /** What routing cost on top, where the wallet said. */
  feeMsat: number | null;
  message: string | null;
  /** What went wrong, or what else there is to know. */
  note: string | null;
  paymentHash: string | null;
  invoice: string | null;
  expiresAt: string | null;
}

export interface WalletInfo {
  kind: 'nwc' | 'webln';
  name: string;
  canKeysend: boolean;
}

export interface ValueStatus {
  wallet: WalletInfo | null;
  /** Of the streaming budget, in the last 24 hours. */
  spentMsat: number;
  /** Whether streaming has had to leave something unpaid, or would now. */
  isBudgetReached: boolean;
  /** Why the last batch of streaming was not paid in full. */
  streamProblem: string | null;
  offerCount: number;
  unknownCount: number;
}

export interface ValueTerms {
  canBoost: boolean;
  /** The show's items that have no audio, and recipients of their own. */
  posts: { guid: string; title: string }[];
  satsPerMinute: number;
  /** What the feed proposes for a minute. */
  suggestedSats: number | null;
}

/** An episode that was heard on a player, at its show's rate. */
export interface Offer {
  episodeId: string;
  title: string;
  showTitle: string;
  seconds: number;
  msat: number;
}

/** What the core asks of the browser's wallet. */
export type WeblnRequest =
  | { method: 'info' | 'balance' }
  | { method: 'invoice'; invoice: string }
  | { method: 'keysend'; destination: string; sats: number; records: Record<string, string> }
  | { method: 'lookup'; paymentHash: string };

const seconds = z.number().min(0).max(10_000_000);
const sats = z.int().min(1).max(MAX_SATS);
const message = z
  .string()
  .trim()
  .refine(
    (text) => new TextEncoder().encode(text).length <= MAX_MESSAGE_BYTES,
    `must fit in ${MAX_MESSAGE_BYTES} bytes`,
  )
  .default('');

/** A show, or one of its episodes, live items or posts. */
const target = z.object({
  showId: id,
  episodeId: id.optional(),
  itemGuid: z.string().max(2000).optional(),
});
export type ValueTarget = z.infer<typeof target>;

const stretch = z
  .object({ from: seconds, to: seconds })
  .refine(({ from, to }) => to > from && to - from <= 3600, 'must run forward, an hour at most');
export type Stretch = z.infer<typeof stretch>;

export const valueChannels = {
  /** Reads a feed and pays nothing. `episode` is a guid or a title. */
  'value.split': takes({
    source: feedSource,
    sats,
    episode: z.string().max(2000).optional(),
    seconds: seconds.optional(),
  }).returns<Split>(),
  'value.status': takes({}).returns<ValueStatus>(),
  'value.terms': takes({ target }).returns<ValueTerms>(),
  'value.quoteBoost': takes({ target, sats, seconds: seconds.optional() }).returns<Quote>(),
  'value.quoteOffer': takes({ episodeId: id }).returns<Quote>(),
  'value.pay': takes({ quoteId: id, message }).returns<Payment[]>(),
  /** Pays nothing: it fetches an invoice for each Lightning address. */
  'value.invoices': takes({ quoteId: id, message }).returns<Payment[]>(),
  'value.setRate': takes({
    showId: id,
    satsPerMinute: z.int().min(0).max(MAX_SATS_PER_MINUTE),
  }).returns(),
  /** Resolves once any batch that it completes has been paid. */
  'value.heard': takes({
    target,
    stretches: z.array(stretch).max(100),
    speed: z.number().min(0.1).max(16),
    stopped: z.boolean(),
  }).returns(),
  'value.offers': takes({}).returns<Offer[]>(),
  'value.declineOffers': takes({ episodeIds: z.array(id) }).returns(),

  /** The string goes to the secret store, and no request returns it. */
  'wallet.connect': takes({ connection: z.string().max(4000) }).returns(),
  'wallet.connectWebln': takes({}).returns(),
  'wallet.disconnect': takes({}).returns(),
  /** Fails when the wallet cannot be reached. Null where the wallet does not report its balance. */
  'wallet.balance': takes({}).returns<{ msat: number | null }>(),
  /** Only the first page to ask gets the request. */
  'webln.take': takes({ requestId: id }).returns<{ request: WeblnRequest | null }>(),
  'webln.answer': takes({
    requestId: id,
    result: z.unknown().optional(),
    error: z.string().max(1000).optional(),
  }).returns(),

  /** Newest first. */
  'ledger.list': takes({
    filter: z.enum(['all', 'paid', 'failed', 'unknown', 'invoice']).default('all'),
    offset: z.int().min(0).default(0),
    limit: z.int().min(1).max(1000).default(100),
  }).returns<{ payments: Payment[]; count: number; paidMsat: number }>(),
  'ledger.csv': takes({}).returns<string>(),
  /** Asks the wallet about the payments whose outcome is unknown. */
  'ledger.lookUp': takes({}).returns<{ settled: number; left: number }>(),
  /** Sets by hand the state of a payment whose outcome Podferry cannot find out. */
  'ledger.mark': takes({ paymentId: id, state: z.enum(['paid', 'failed']) }).returns(),
};

export interface ValueEvents {
  'value.changed': null;
  'webln.wanted': { requestId: string };
}
