import { CircleCheck, CircleX, QrCode } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Payment } from '#shared/contract/extras/value.ts';
import { formatSats } from '#shared/format.ts';
import { act } from '../../api/act.ts';
import { IconButton } from '../../components/Button.tsx';
import { openDialog, Sheet } from '../../components/overlays/Dialog.tsx';
import { MenuButton, type Action } from '../../components/overlays/Menu.tsx';
import { confirm } from '../../components/overlays/prompts.tsx';
import { formatMoment } from '../../text/dates.ts';
import { InvoiceCode } from './InvoiceCode.tsx';
import { PaymentState } from './PaymentState.tsx';
import { Payee } from './Shares.tsx';

const KINDS = { boost: 'Boost', stream: 'Streaming', offer: 'Heard on a player' };
const MARKS = [
  { state: 'paid', label: 'Mark as paid', icon: CircleCheck },
  { state: 'failed', label: 'Mark as not paid', icon: CircleX },
] as const;

function marksOf({ id: paymentId }: Payment): Action[] {
  const body = 'Check your wallet’s history first. This changes only the ledger, and is final.';
  return MARKS.map(({ state, label, icon }) => ({
    label,
    icon,
    async run() {
      if (await confirm({ title: `${label}?`, body, action: label, danger: false }))
        await act('ledger.mark', { paymentId, state });
    },
  }));
}

function showInvoice(payment: Payment): void {
  void openDialog(() => (
    <Sheet title={`${formatSats(payment.msat)} for ${payment.name ?? payment.address ?? ''}`}>
      <InvoiceCode payment={payment} />
    </Sheet>
  ));
}

export function PaymentRow({ payment }: { payment: Payment }): ReactNode {
  const { state, at, kind, showTitle, episodeTitle, message, note, msat, feeMsat } = payment;
  return (
    <div className="row payment-row" role="listitem">
      <div className="pane">
        <span className="row">
          <Payee {...payment} />
          <span className="truncate muted">
            <bdi>{showTitle}</bdi>
            {episodeTitle !== null && ' · '}
            <bdi>{episodeTitle}</bdi>
          </span>
        </span>
        <span className="truncate small muted" title={message ?? undefined}>
          {KINDS[kind]}, {formatMoment(at)}
          {message !== null && ' · '}
          {message !== null && <q dir="auto">{message}</q>}
        </span>
        {note !== null && <span className="small payment-note">{note}</span>}
      </div>
      {state === 'invoice' && (
        <IconButton icon={QrCode} label="Show the QR code" onPress={() => showInvoice(payment)} />
      )}
      {(state === 'invoice' || state === 'unknown' || state === 'expired') && (
        <MenuButton label="Payment actions" actions={marksOf(payment)} />
      )}
      <span className="sats">
        {formatSats(msat)}
        {feeMsat ? <span className="small muted">+ {formatSats(feeMsat)} routing</span> : null}
      </span>
      <PaymentState state={state} />
    </div>
  );
}
