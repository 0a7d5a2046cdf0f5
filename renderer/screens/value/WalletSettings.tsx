import { useState, type ReactNode } from 'react';
import { MAX_SATS, type WalletInfo } from '#shared/contract/extras/value.ts';
import { formatSats } from '#shared/format.ts';
import { act } from '../../api/act.ts';
import { core } from '../../api/core.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button } from '../../components/Button.tsx';
import { Notice } from '../../components/Notice.tsx';
import { NumberField, TextField } from '../../components/forms/fields.tsx';
import { useSubmit } from '../../components/forms/use-submit.ts';
import { askText, confirm } from '../../components/overlays/prompts.tsx';
import type { SettingsSectionProps } from '../settings/sections.tsx';
import { weblnProvider } from './webln.ts';

export function connectWallet(): Promise<void> {
  return askText({
    title: 'Connect a wallet',
    intro:
      'In your Lightning wallet, make a Nostr Wallet Connect connection for Podferry, and give it a spending limit there too.',
    label: 'Connection secret',
    type: 'password',
    placeholder: 'nostr+walletconnect://…',
    hint: 'This secret can spend your money. It stays on this computer, and is not shown again.',
    action: 'Connect',
    submit: (connection) => core.call('wallet.connect', { connection }),
  });
}

function NoWallet(): ReactNode {
  const { submit, isBusy, error } = useSubmit(() => core.call('wallet.connectWebln', {}));
  return (
    <>
      <p className="muted">
        Some shows take Lightning payments from their listeners. Nothing is paid until you connect a
        wallet.
      </p>
      <div className="row wrap">
        <Button onPress={connectWallet}>Connect a wallet</Button>
        {weblnProvider() && (
          <Button isPending={isBusy} onPress={() => submit()}>
            Use this browser’s wallet
          </Button>
        )}
      </div>
      {error && <Notice tone="error">{error}</Notice>}
    </>
  );
}

async function disconnect(): Promise<void> {
  const body = 'Streaming stops, and Podferry forgets the connection. The ledger stays.';
  if (await confirm({ title: 'Disconnect the wallet?', body, action: 'Disconnect' }))
    await act('wallet.disconnect', {});
}

function Connected({ wallet }: { wallet: WalletInfo }): ReactNode {
  const { data, error, reload } = useQuery('wallet.balance', {});
  const balance =
    data?.msat === null
      ? 'The wallet does not report its balance.'
      : data && `Balance: ${formatSats(data.msat)}.`;
  return (
    <Notice
      tone={error === null ? (data ? 'success' : 'info') : 'warning'}
      actions={
        <>
          <Button onPress={reload}>Check</Button>
          <Button onPress={disconnect}>Disconnect</Button>
        </>
      }
    >
      <strong dir="auto">{wallet.name}</strong>
      <p>{error ?? (balance ? `Connected. ${balance}` : 'Connecting…')}</p>
      {!wallet.canKeysend && (
        <p>This wallet has no keysend, so it can pay only Lightning addresses.</p>
      )}
    </Notice>
  );
}

function SenderName({ settings, save }: SettingsSectionProps): ReactNode {
  const [name, setName] = useState(settings.sender_name);
  return (
    <div onBlur={() => name !== settings.sender_name && void save({ sender_name: name })}>
      <TextField
        label="Your name in payments"
        hint="Leave the field empty to send no name."
        value={name}
        onChange={(text) => setName(text.slice(0, 40))}
      />
    </div>
  );
}

export function WalletSettings(props: SettingsSectionProps): ReactNode {
  const { field } = props;
  const { data: status, error } = useQuery('value.status', {});
  if (!status) return error && <Notice tone="error">{error}</Notice>;
  if (!status.wallet) return <NoWallet />;
  return (
    <>
      <Connected wallet={status.wallet} />
      <NumberField
        label="Daily budget for streaming, in sats"
        hint={`For all shows, in any 24 hours; ${formatSats(status.spentMsat)} used. Boosts do not count. Set each show’s rate in its settings.`}
        min={0}
        max={MAX_SATS}
        {...field('daily_budget_sats')}
      />
      <NumberField
        label="Minutes of listening in one payment"
        min={1}
        max={60}
        {...field('stream_batch_minutes')}
      />
      <SenderName {...props} />
    </>
  );
}
