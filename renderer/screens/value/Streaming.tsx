import { TriangleAlert, Zap } from 'lucide-react';
import { useEffect, type ReactNode } from 'react';
import { MAX_SATS_PER_MINUTE, type ValueTarget } from '#shared/contract/extras/value.ts';
import { formatSats } from '#shared/format.ts';
import { succeeds } from '../../api/act.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button } from '../../components/Button.tsx';
import { NumberField } from '../../components/forms/fields.tsx';
import { usePlayer } from '../../player/store.ts';
import { navigate } from '../../state/navigation.ts';
import type { ShowSectionProps } from '../show-settings/sections.tsx';
import { connectWallet } from './WalletSettings.tsx';
import { reportHeard } from './report-heard.ts';
import { targetOf, useTerms } from './target.ts';
import { serveWebln } from './webln.ts';

/** In a show's settings. */
export function StreamingSection({ show: { id: showId } }: ShowSectionProps): ReactNode {
  const terms = useTerms({ showId });
  const status = useQuery('value.status', {}).data;
  const budget = useQuery('settings.get', {}).data?.daily_budget_sats ?? 0;
  if (!terms || !status) return null;
  const { canBoost, satsPerMinute, suggestedSats } = terms;
  if (!status.wallet && satsPerMinute === 0) {
    return (
      <div className="row wrap">
        <span className="muted">Connect a Lightning wallet to pay by the minute.</span>
        <Button onPress={connectWallet}>Connect a wallet</Button>
      </div>
    );
  }
  const hint = [
    `Paid as you listen, within the daily budget of ${formatSats(budget * 1000)}. 0 is off.`,
    suggestedSats !== null && `The show suggests ${suggestedSats.toLocaleString('en')}.`,
    !canBoost &&
      'The show names no recipients, so only episodes with their own recipients are paid for.',
    !status.wallet && 'No wallet is connected.',
  ];
  return (
    <NumberField
      label="Sats a minute"
      hint={hint.filter(Boolean).join(' ')}
      min={0}
      max={MAX_SATS_PER_MINUTE}
      value={satsPerMinute}
      onChange={(sats: number) => succeeds('value.setRate', { showId, satsPerMinute: sats })}
    />
  );
}

function Meter({ target }: { target: ValueTarget }): ReactNode {
  const terms = useTerms(target);
  const status = useQuery('value.status', {}).data;
  if (!status?.wallet || !terms?.canBoost || terms.satsPerMinute === 0) return null;
  const trouble = status.isBudgetReached
    ? 'Daily budget reached'
    : status.streamProblem && 'Streaming has a problem';
  return (
    <Button
      variant="link"
      icon={trouble ? TriangleAlert : Zap}
      onPress={() => navigate('payments')}
    >
      {trouble ?? `${formatSats(terms.satsPerMinute * 1000)} a minute`}
    </Button>
  );
}

/** For the status bar: what listening costs. It also connects the player and the browser's wallet to the core. */
export function StreamingMeter(): ReactNode {
  const current = usePlayer((state) => state.current);
  useEffect(reportHeard, []);
  useEffect(serveWebln, []);
  return current && current.kind !== 'trailer' && <Meter target={targetOf(current)} />;
}
