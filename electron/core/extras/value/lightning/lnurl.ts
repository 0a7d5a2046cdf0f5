import { z } from 'zod';
import { AppError } from '#shared/errors.ts';
import { formatSats } from '#shared/format.ts';
import type { HttpClient } from '../../../platform/net/http-client.ts';
import { fetchJson, requireHttps } from './fetch-json.ts';

/** BOLT 11's, for an invoice that names none. */
const DEFAULT_EXPIRY_SECONDS = 3600;
const MIN_LIFE_MS = 5000;
const LATEST_TIME_MS = Date.UTC(9999, 0);
/** The most that a QR code holds. */
const MAX_INVOICE_LENGTH = 4000;

const refusal = z.object({ status: z.string().regex(/^error$/i), reason: z.string().catch('') });
const payRequest = z.object({
  tag: z.literal('payRequest'),
  callback: z.url(),
  minSendable: z.coerce.number().min(0),
  maxSendable: z.coerce.number().min(1),
  commentAllowed: z.int().min(0).catch(0),
});
export type LnurlTerms = z.infer<typeof payRequest>;

export interface Invoice {
  invoice: string;
  msat: number;
  paymentHash: string;
  expiresAt: string;
}

export const wholeSats = (msat: number): number => msat - (msat % 1000);

export async function fetchLnurl<Answer>(
  http: HttpClient,
  url: URL,
  schema: z.ZodType<Answer>,
  signal: AbortSignal,
): Promise<Answer> {
  const body = await fetchJson(http, url, signal);
  const reason = refusal.safeParse(body).data?.reason.slice(0, 300);
  if (reason !== undefined)
    throw new AppError('http', `${url.host} refused${reason ? `: ${reason}` : '.'}`);
  const answer = schema.safeParse(body);
  if (answer.success) return answer.data;
  throw new AppError('http', `${url.host} does not answer as a Lightning address should.`);
}

export async function lnurlTerms(
  http: HttpClient,
  url: URL,
  signal: AbortSignal,
): Promise<LnurlTerms> {
  const terms = await fetchLnurl(http, url, payRequest, signal);
  requireHttps(new URL(terms.callback), url);
  return terms;
}

async function validateInvoice(invoice: string, msat: number): Promise<Invoice> {
  const { decodeInvoice } = await import('@getalby/lightning-tools/bolt11');
  const decoded = decodeInvoice(invoice);
  if (!decoded) throw new AppError('integrity', 'Its server sent an invoice that cannot be read.');
  if (decoded.amountRaw !== String(msat)) {
    const amount = decoded.millisatoshi === 0 ? 'any amount' : formatSats(decoded.millisatoshi);
    throw new AppError('integrity', `Its invoice is for ${amount}, not ${formatSats(msat)}.`);
  }
  const expires = (decoded.timestamp + (decoded.expiry ?? DEFAULT_EXPIRY_SECONDS)) * 1000;
  if (expires < Date.now() + MIN_LIFE_MS)
    throw new AppError('integrity', 'Its invoice has expired.');
  const expiresAt = new Date(Math.min(expires, LATEST_TIME_MS)).toISOString();
  return { invoice, msat, paymentHash: decoded.paymentHash, expiresAt };
}

/** For the exact amount, or, from a server that cannot do millisats, for the whole sats in it. */
export async function fetchInvoice(
  http: HttpClient,
  { terms, msat, comment }: { terms: LnurlTerms; msat: number; comment: string },
  signal: AbortSignal,
): Promise<Invoice> {
  const { callback, minSendable, maxSendable } = terms;
  const outOfRange = (limit: string): AppError =>
    new AppError('invalid-input', `The recipient accepts ${limit}.`);
  if (msat < minSendable) throw outOfRange(`no less than ${formatSats(minSendable)}`);
  if (msat > maxSendable) throw outOfRange(`no more than ${formatSats(maxSendable)}`);
  const url = new URL(callback);
  if (comment !== '') url.searchParams.set('comment', comment);
  async function ask(amount: number): Promise<Invoice> {
    url.searchParams.set('amount', String(amount));
    const answer = z.object({ pr: z.string().trim().max(MAX_INVOICE_LENGTH) });
    return validateInvoice((await fetchLnurl(http, url, answer, signal)).pr, amount);
  }
  const rounded = wholeSats(msat);
  if (rounded === msat || rounded < Math.max(minSendable, 1)) return ask(msat);
  return ask(msat).catch(() => ask(rounded));
}
