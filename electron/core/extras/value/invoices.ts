import type { Payment } from '#shared/contract/extras/value.ts';
import { AppError } from '#shared/errors.ts';
import { toFailure } from '../../platform/failure.ts';
import type { JobContext } from '../../platform/jobs/jobs.ts';
import type { Batch, Change, Order } from './ledger.ts';
import { lnurlComment } from './lightning/comment.ts';
import { fetchInvoice, wholeSats } from './lightning/lnurl.ts';
import type { PaymentContext } from './look-up.ts';
import { roundingNote } from './payer.ts';

const SAME_AND_OPEN = `state = 'invoice' AND address = @address AND showTitle = @showTitle
  AND episodeTitle IS @episodeTitle AND msat IN (@msat, @rounded) AND coalesce(message, '') = @message`;

/** An invoice for each Lightning address, to be paid from elsewhere. One that is still open is used again. */
export async function gatherInvoices(
  { services, payer: { ledger, routes } }: PaymentContext,
  batch: Batch,
  { signal, progress }: JobContext,
): Promise<Payment[]> {
  const { message } = batch;
  const orders = batch.orders.filter(({ share }) => share.type === 'lnaddress' && share.msat > 0);
  if (orders.length === 0)
    throw new AppError(
      'unsupported',
      'No recipient has a Lightning address. Connect a wallet to pay them.',
    );

  async function obtain(order: Order): Promise<string> {
    const { share } = order;
    const write = (change: Change): string =>
      ledger.durably(() => {
        const id = ledger.add(batch, order, null);
        ledger.transition(id, 'pending', change);
        return id;
      });
    try {
      const terms = await routes.find(share, false, signal);
      if (terms.via !== 'invoice') throw new AppError('unsupported', 'It gives no invoices.');
      const comment = lnurlComment(batch, order, {
        senderName: services.config.values.sender_name,
        maxLength: terms.commentAllowed,
      });
      const request = { terms, msat: share.msat, comment };
      const invoice = await fetchInvoice(services.http, request, signal);
      return write({ ...invoice, state: 'invoice', note: roundingNote(share.msat, invoice.msat) });
    } catch (error) {
      signal.throwIfAborted();
      return write({ state: 'failed', note: toFailure(error).message });
    }
  }

  const ids: string[] = [];
  for (const order of orders) {
    const { address, msat, name } = order.share;
    progress(ids.length / orders.length, name ?? undefined);
    const open = ledger
      .select(SAME_AND_OPEN, { ...order.about, address, msat, rounded: wholeSats(msat), message })
      .find(({ id }) => !ids.includes(id));
    ids.push(open?.id ?? (await obtain(order)));
  }
  return ids.flatMap((id) => ledger.select('id = @id', { id }));
}
