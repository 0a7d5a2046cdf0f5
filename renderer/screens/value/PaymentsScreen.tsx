import './value.css';
import { ChevronLeft, ChevronRight, FileDown, Zap } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { ValidInputOf } from '#shared/contract/index.ts';
import type { ValueStatus } from '#shared/contract/extras/value.ts';
import { formatSats, plural } from '#shared/format.ts';
import { act, reportError } from '../../api/act.ts';
import { core } from '../../api/core.ts';
import { saveFile } from '../../api/files.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button, IconButton } from '../../components/Button.tsx';
import { Notice } from '../../components/Notice.tsx';
import { Count, EmptyState, Loaded, ScreenHeader } from '../../components/Screen.tsx';
import { VirtualList } from '../../components/VirtualList.tsx';
import { Segments } from '../../components/forms/fields.tsx';
import { toast } from '../../state/toasts.ts';
import { Offers } from './Offers.tsx';
import { PaymentRow } from './PaymentRow.tsx';
import { connectWallet } from './WalletSettings.tsx';

type Filter = ValidInputOf<'ledger.list'>['filter'];

const PAGE = 200;
const FILTERS = {
  all: 'All',
  paid: 'Paid',
  failed: 'Not paid',
  unknown: 'Unknown',
  invoice: 'Open invoices',
};

function exportCsv(): Promise<void> {
  return core
    .call('ledger.csv', {})
    .then((csv) => saveFile('Podferry payments.csv', csv))
    .catch(reportError);
}

async function lookUp(): Promise<void> {
  const found = await act('ledger.lookUp', {});
  if (found) toast(`${plural(found.settled, 'payment')} cleared up, ${found.left} still unknown.`);
}

/** Counts the offers and unknown payments that need a decision. */
export function PaymentCount(): ReactNode {
  const { offerCount = 0, unknownCount = 0 } = useQuery('value.status', {}).data ?? {};
  return <Count value={offerCount + unknownCount} />;
}

function Notices({ status }: { status: ValueStatus }): ReactNode {
  const { wallet, unknownCount, isBudgetReached, streamProblem } = status;
  return (
    <div className="screen-notices">
      {unknownCount > 0 && (
        <Notice tone="warning" actions={wallet && <Button onPress={lookUp}>Ask the wallet</Button>}>
          {plural(unknownCount, 'payment')} may or may not have gone out. Podferry never resends a
          payment by itself.
        </Notice>
      )}
      {wallet && isBudgetReached && (
        <Notice>The daily budget is reached. What you hear meanwhile is not paid for later.</Notice>
      )}
      {streamProblem !== null && (
        <Notice tone="warning">The last streaming payment had a problem. {streamProblem}</Notice>
      )}
    </div>
  );
}

export function PaymentsScreen(): ReactNode {
  const status = useQuery('value.status', {}).data;
  const budget = useQuery('settings.get', {}).data?.daily_budget_sats ?? 0;
  const [{ filter, offset }, setView] = useState<{ filter: Filter; offset: number }>({
    filter: 'all',
    offset: 0,
  });
  const query = useQuery('ledger.list', { filter, offset, limit: PAGE });
  const { count = 0, paidMsat = 0 } = query.data ?? {};
  const isEmpty = count === 0 && query.input?.filter === 'all';
  const subtitle = status?.wallet
    ? `${formatSats(paidMsat)} paid in all · streaming has used ${formatSats(status.spentMsat)} of ${budget.toLocaleString('en')} in 24 hours`
    : 'No wallet is connected';
  const turn = (by: number) => () => setView({ filter, offset: offset + by });
  return (
    <>
      <ScreenHeader title="Payments" subtitle={subtitle}>
        {status && !status.wallet && <Button onPress={connectWallet}>Connect a wallet</Button>}
        <Button icon={FileDown} isDisabled={isEmpty} onPress={exportCsv}>
          Export CSV
        </Button>
      </ScreenHeader>
      {status && <Notices status={status} />}
      <Offers />
      {!isEmpty && (
        <div className="toolbar">
          <Segments
            label="Show"
            value={filter}
            options={FILTERS}
            onChange={(next: Filter) => setView({ filter: next, offset: 0 })}
          />
          {(count > PAGE || offset > 0) && (
            <div className="row push">
              <span className="muted small">
                {offset + 1}–{Math.min(offset + PAGE, count)} of {count.toLocaleString('en')}
              </span>
              <IconButton
                icon={ChevronLeft}
                label="Newer"
                isDisabled={offset === 0}
                onPress={turn(-PAGE)}
              />
              <IconButton
                icon={ChevronRight}
                label="Older"
                isDisabled={offset + PAGE >= count}
                onPress={turn(PAGE)}
              />
            </div>
          )}
        </div>
      )}
      <Loaded query={query} what="the payments">
        {({ payments }) =>
          payments.length === 0 ? (
            <EmptyState icon={Zap} title={isEmpty ? 'No payments yet' : 'None of these'}>
              {isEmpty &&
                'Shows that take Lightning payments have a Boost button, and a rate a minute in their settings. Every payment is listed here.'}
            </EmptyState>
          ) : (
            <VirtualList key={offset} aria-label="Payments" items={payments} rowHeight={56}>
              {(payment) => <PaymentRow payment={payment} />}
            </VirtualList>
          )
        }
      </Loaded>
    </>
  );
}
