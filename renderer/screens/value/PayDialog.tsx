import { useEffect, useRef, useState, type ReactNode } from 'react';
import type { Payment, Quote, Share, WalletInfo } from '#shared/contract/extras/value.ts';
import { messageOf } from '#shared/errors.ts';
import { formatSats } from '#shared/format.ts';
import { isCancellation, reportError } from '../../api/act.ts';
import { cancelJobs } from '../../api/cancel-jobs.ts';
import { core } from '../../api/core.ts';
import { useQuery, type Query } from '../../api/use-query.ts';
import { Notice } from '../../components/Notice.tsx';
import { Working } from '../../components/Working.tsx';
import { FormDialog, Sheet } from '../../components/overlays/Dialog.tsx';
import { toast, toastError } from '../../state/toasts.ts';
import { Outcome, summarise, allSucceeded } from './Outcome.tsx';
import { Shares } from './Shares.tsx';

function whyUnpayable({ problem, type }: Share, wallet: WalletInfo | null): string | null {
  if (problem !== null || type !== 'node' || wallet?.canKeysend) return problem;
  return wallet
    ? 'Your wallet cannot pay a node by keysend.'
    : 'Connect a wallet to pay this recipient.';
}

interface PayDialogProps {
  title: string;
  /** Null while a field is invalid. */
  query: Query<Quote> | null;
  message?: string;
  canPay?: boolean;
  children: ReactNode;
}

/** Shows a quote, pays it or fetches its invoices, and shows how that went. */
export function PayDialog({
  title,
  query,
  message,
  canPay = true,
  children,
}: PayDialogProps): ReactNode {
  const status = useQuery('value.status', {}).data;
  const wallet = status?.wallet ?? null;
  const [stage, setStage] = useState<{ quoteId?: string; payments?: Payment[]; error?: string }>(
    {},
  );
  const isOpen = useRef(true);
  useEffect(() => {
    isOpen.current = true;
    return () => void (isOpen.current = false);
  }, []);

  async function pay(quoteId: string): Promise<void> {
    setStage({ quoteId });
    try {
      const payments = await core.call(wallet ? 'value.pay' : 'value.invoices', {
        quoteId,
        message,
      });
      if (isOpen.current) setStage({ payments });
      else (allSucceeded(payments) ? toast : toastError)(summarise(payments));
    } catch (error) {
      if (isOpen.current) setStage(isCancellation(error) ? {} : { error: messageOf(error) });
      else reportError(error);
    }
  }

  const { quoteId, payments, error } = stage;
  if (payments ?? quoteId) {
    return (
      <Sheet title={title}>
        {payments ? (
          <Outcome payments={payments} />
        ) : (
          <Working
            label={wallet ? 'Paying' : 'Fetching invoices'}
            onStop={() => cancelJobs(quoteId ?? '')}
          />
        )}
      </Sheet>
    );
  }

  const quote = query?.isCurrent && status ? query.data : undefined;
  const payable = quote?.shares.filter((share) => whyUnpayable(share, wallet) === null) ?? [];
  const msat = payable.reduce((sum, share) => sum + share.msat, 0);
  const problem = query?.error ?? error;
  return (
    <FormDialog
      title={title}
      submitLabel={wallet ? `Send ${msat > 0 ? formatSats(msat) : ''}`.trim() : 'Show QR codes'}
      canSubmit={canPay && msat > 0}
      onSubmit={() => quote && pay(quote.id)}
    >
      {children}
      {query?.data && query.error === null && (
        <div className="stack" aria-busy={!quote}>
          <Shares split={query.data} whyUnpayable={(share) => whyUnpayable(share, wallet)} />
        </div>
      )}
      <p className="small muted" role="status">
        {query?.error === null && !quote
          ? 'Working out the shares…'
          : wallet
            ? `From ${wallet.name}, which may add routing fees. A payment cannot be undone.`
            : 'No wallet is connected, so you pay each invoice from a wallet elsewhere. Connect one in Settings to pay everyone at once.'}
      </p>
      {problem && <Notice tone="error">{problem}</Notice>}
    </FormDialog>
  );
}
