import type { ReactNode } from 'react';
import type { Payment } from '#shared/contract/extras/value.ts';
import { formatSats, plural } from '#shared/format.ts';
import { Notice } from '../../components/Notice.tsx';
import { InvoiceCode } from './InvoiceCode.tsx';
import { PaymentState } from './PaymentState.tsx';
import { Payee } from './Shares.tsx';

export function summarise(payments: readonly Payment[]): string {
  const inState = (wanted: Payment['state']): Payment[] =>
    payments.filter(({ state }) => state === wanted);
  const [paid, failed, unknown] = [inState('paid'), inState('failed'), inState('unknown')];
  const invoices = inState('invoice');
  const total = (some: Payment[]): string =>
    formatSats(some.reduce((sum, { msat }) => sum + msat, 0));
  return [
    paid.length > 0 && `Sent ${total(paid)} to ${plural(paid.length, 'recipient')}.`,
    invoices.length > 0 &&
      `${plural(invoices.length, 'invoice')} to pay, listed in Payments until expiry.`,
    failed.length > 0 && `${plural(failed.length, 'recipient')} could not be paid.`,
    unknown.length > 0 &&
      `It is not known whether ${total(unknown)} went out. Podferry will not send that again; see Payments before you do.`,
  ]
    .filter(Boolean)
    .join(' ');
}

export const allSucceeded = (payments: readonly Payment[]): boolean =>
  payments.every(({ state }) => state === 'paid' || state === 'invoice');

export function Outcome({ payments }: { payments: readonly Payment[] }): ReactNode {
  return (
    <>
      <Notice tone={allSucceeded(payments) ? 'success' : 'warning'}>{summarise(payments)}</Notice>
      <ul className="shares" aria-label="Outcome">
        {payments.map((payment) => (
          <li key={payment.id}>
            <div className="row">
              <Payee {...payment} />
              <span className="sats push">{formatSats(payment.msat)}</span>
              <PaymentState {...payment} />
            </div>
            <p className="small muted">{payment.note}</p>
            {payment.state === 'invoice' && <InvoiceCode payment={payment} />}
          </li>
        ))}
      </ul>
    </>
  );
}
