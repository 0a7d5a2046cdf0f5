import { useState, type ReactNode } from 'react';
import type { OutputOf } from '#shared/contract/index.ts';
import { hiveAccount, type OutboxState } from '#shared/contract/extras/podping.ts';
import type { Settings } from '#shared/contract/settings.ts';
import { plural } from '#shared/format.ts';
import { act } from '../../api/act.ts';
import { core } from '../../api/core.ts';
import { Button } from '../../components/Button.tsx';
import { Notice } from '../../components/Notice.tsx';
import { SelectField, TextField } from '../../components/forms/fields.tsx';
import { FormDialog, openDialog } from '../../components/overlays/Dialog.tsx';
import { confirm } from '../../components/overlays/prompts.tsx';
import { useJob } from '../../state/progress.ts';
import { formatMoment } from '../../text/dates.ts';

interface SendingProps {
  settings: Settings;
  status: OutputOf<'podping.status'>;
}

type Via = 'cloud' | 'hive';

const TRANSPORTS = { cloud: 'podping.cloud, with a token', hive: 'Hive, with a posting key' };

function SetupDialog({ settings, status, close }: SendingProps & { close: () => void }): ReactNode {
  const [via, setVia] = useState<Via>(settings.podping_send_via === 'hive' ? 'hive' : 'cloud');
  const [cloudUrl, setCloudUrl] = useState(settings.podping_cloud_url);
  const [account, setAccount] = useState(settings.podping_hive_account ?? '');
  const [secret, setSecret] = useState('');
  const isCloud = via === 'cloud';
  const isStored = isCloud ? status.hasToken : status.hasKey;
  async function save(): Promise<void> {
    if (!isCloud && !hiveAccount.safeParse(account).success)
      throw new Error('A Hive account has 3 to 16 letters, digits, dots or hyphens.');
    const given = secret.trim() || undefined;
    await core.call(
      'podping.setUpSending',
      isCloud ? { via, cloudUrl, token: given } : { via, account, postingKey: given },
    );
    close();
  }
  return (
    <FormDialog
      title="Send pings"
      submitLabel="Save"
      canSubmit={isStored || secret.trim() !== ''}
      onSubmit={save}
    >
      <SelectField
        label="Send through"
        options={TRANSPORTS}
        value={via}
        onChange={(next: Via) => {
          setVia(next);
          setSecret('');
        }}
      />
      {isCloud ? (
        <TextField label="Service URL" code value={cloudUrl} onChange={setCloudUrl} />
      ) : (
        <TextField label="Hive account" value={account} onChange={setAccount} />
      )}
      <TextField
        label={isCloud ? 'Token' : 'Private posting key'}
        type="password"
        placeholder={isStored ? 'Leave empty to keep the stored one' : undefined}
        hint={
          !isCloud &&
          'The key signs pings on this computer. Never give the active or the owner key.'
        }
        value={secret}
        onChange={setSecret}
      />
    </FormDialog>
  );
}

async function discard(waiting: number): Promise<void> {
  const title = `Discard ${plural(waiting, 'ping')}?`;
  const body = 'Apps will find those changes only when they next poll the feed.';
  if (await confirm({ title, body, action: 'Discard' })) await act('podping.emptyOutbox', {});
}

function Outbox({ outbox, canSend }: { outbox: OutboxState; canSend: boolean }): ReactNode {
  const { waiting, next, lastSentAt } = outbox;
  const isSending = useJob('podping') !== undefined;
  if (waiting === 0)
    return (
      <p className="muted">
        The outbox is empty.{lastSentAt && ` The last ping went ${formatMoment(lastSentAt)}.`}
      </p>
    );
  const failed = next.find(({ error }) => error !== null);
  const retryAt = canSend && failed?.retryAt;
  return (
    <Notice
      tone={failed ? 'warning' : 'info'}
      details={next.map(({ url, reason }) => `${url} (${reason})`)}
      actions={
        <>
          {canSend && (
            <Button isPending={isSending} onPress={() => act('podping.send', { retry: true })}>
              Try now
            </Button>
          )}
          <Button onPress={() => discard(waiting)}>Discard…</Button>
        </>
      }
    >
      {plural(waiting, 'ping')} waiting. {failed?.error}
      {retryAt && ` Trying again ${formatMoment(retryAt)}.`}
    </Notice>
  );
}

async function stopSending(): Promise<void> {
  const body = 'Podferry forgets the token and the posting key. Waiting pings stay in the outbox.';
  if (await confirm({ title: 'Stop sending pings?', body, action: 'Stop sending' }))
    await act('podping.setUpSending', { via: 'off' });
}

export function Sending({ settings, status }: SendingProps): ReactNode {
  const via = settings.podping_send_via;
  const isOn = via !== 'off';
  const way =
    via === 'hive'
      ? `to Hive as @${settings.podping_hive_account ?? ''}`
      : `through ${new URL(settings.podping_cloud_url).host}`;
  const edit = (): unknown =>
    openDialog((close) => <SetupDialog settings={settings} status={status} close={close} />);
  return (
    <>
      <div className="field">
        <span className="field-label">Sending</span>
        <span className="field-hint">
          {isOn
            ? `Each feed that you publish is announced ${way}.`
            : 'If you publish a show, Podferry can announce each new version of its feed.'}{' '}
          A ping makes the feed's URL public.
        </span>
        <div className="row">
          <Button onPress={edit}>{isOn ? 'Change sending…' : 'Set up sending…'}</Button>
          {isOn && <Button onPress={stopSending}>Stop sending…</Button>}
        </div>
      </div>
      {(isOn || status.outbox.waiting > 0) && <Outbox outbox={status.outbox} canSend={isOn} />}
    </>
  );
}
