import {
  CircleCheck,
  CircleHelp,
  CircleX,
  Clock,
  QrCode,
  TimerOff,
  type LucideIcon,
} from 'lucide-react';
import type { ReactNode } from 'react';
import type { Payment } from '#shared/contract/extras/value.ts';

const STATES: Record<Payment['state'], [string, LucideIcon]> = {
  pending: ['Waiting', Clock],
  sending: ['Sending', Clock],
  paid: ['Paid', CircleCheck],
  failed: ['Not paid', CircleX],
  unknown: ['Unknown', CircleHelp],
  invoice: ['Invoice', QrCode],
  expired: ['Expired', TimerOff],
};

export function PaymentState({ state }: Pick<Payment, 'state'>): ReactNode {
  const [label, Icon] = STATES[state];
  return (
    <span className="tag payment-state" data-state={state}>
      <Icon aria-hidden />
      {label}
    </span>
  );
}
