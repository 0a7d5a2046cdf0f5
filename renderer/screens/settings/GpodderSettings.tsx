import { useState, type ReactNode } from 'react';
import { GPODDER_NET, gpodderAccount, type GpodderAccount } from '#shared/contract/gpodder.ts';
import { plural } from '#shared/format.ts';
import { act } from '../../api/act.ts';
import { core } from '../../api/core.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button } from '../../components/Button.tsx';
import { Notice } from '../../components/Notice.tsx';
import { SelectField, TextField } from '../../components/forms/fields.tsx';
import { useSubmit } from '../../components/forms/use-submit.ts';
import { FormDialog, openDialog } from '../../components/overlays/Dialog.tsx';
import { useJob } from '../../state/progress.ts';
import { formatMoment } from '../../text/dates.ts';

type Service = GpodderAccount['service'];

const SERVICES = {
  gpodder: 'gpodder.net, oPodSync or similar',
  nextcloud: 'Nextcloud with gpoddersync',
};

function AccountDialog(props: { saved: GpodderAccount | null; close: () => void }): ReactNode {
  const [service, setService] = useState(props.saved?.service ?? 'gpodder');
  const [typedUrl, setUrl] = useState(props.saved?.url);
  const [user, setUser] = useState(props.saved?.user ?? '');
  const [password, setPassword] = useState('');
  const url = typedUrl ?? (service === 'gpodder' ? GPODDER_NET : '');
  async function connect(): Promise<void> {
    if (!gpodderAccount.shape.url.safeParse(url).success)
      throw new Error('Enter a URL such as https://cloud.example.org, without a login.');
    await core.call('gpodder.connect', { service, url, user, password });
    props.close();
    await act('gpodder.sync', {});
  }
  return (
    <FormDialog
      title="Connect a sync account"
      submitLabel="Connect"
      canSubmit={user.trim() !== '' && password !== ''}
      onSubmit={connect}
    >
      <SelectField
        label="Service"
        options={SERVICES}
        value={service}
        onChange={(next: Service) => setService(next)}
      />
      <TextField
        label="Server URL"
        code
        hint={/^http:/i.test(url) && 'Without https, the password travels unencrypted.'}
        value={url}
        onChange={setUrl}
      />
      <TextField label="User name" value={user} onChange={setUser} autoFocus />
      <TextField
        label="Password"
        type="password"
        hint={service === 'nextcloud' && "An app password from Nextcloud's security settings."}
        value={password}
        onChange={setPassword}
      />
    </FormDialog>
  );
}

export function GpodderSettings(): ReactNode {
  const status = useQuery('gpodder.status', {}).data;
  const isSyncing = useJob('gpodder') !== undefined;
  const { submit, error } = useSubmit(() => core.call('gpodder.sync', {}));
  if (!status) return null;
  const { account, syncedAt, waiting, warnings } = status;
  const edit = (): unknown =>
    openDialog((close) => <AccountDialog saved={account} close={close} />);
  if (account === null)
    return (
      <>
        <p className="muted">
          Share subscriptions and play positions with AntennaPod, Kasts or another computer, through
          gpodder.net or Nextcloud. Episodes that you finish there are then removed from your
          player.
        </p>
        <div>
          <Button onPress={edit}>Connect an account…</Button>
        </div>
      </>
    );
  const problem = status.error ?? error;
  return (
    <>
      <div className="field">
        <span className="field-label">
          <bdi>{account.user}</bdi> at {account.url}
        </span>
        <span className="field-hint" role="status">
          {syncedAt === null ? 'Not synced yet.' : `Last synced: ${formatMoment(syncedAt)}.`}{' '}
          {waiting > 0 ? `${plural(waiting, 'change')} to send.` : 'Nothing to send.'}
        </span>
        {account.service === 'gpodder' && (
          <span className="field-hint">
            gpodder.net shares subscriptions only after you link the device {account.device} with
            your others on its website.
          </span>
        )}
      </div>
      {problem && <Notice tone="error">{problem} Your changes are kept, and sent later.</Notice>}
      {warnings.length > 0 && (
        <Notice tone="warning" details={warnings}>
          {plural(warnings.length, 'feed')} could not be synced.
        </Notice>
      )}
      <div className="row">
        <Button isPending={isSyncing} onPress={() => submit()}>
          Sync now
        </Button>
        <Button onPress={edit}>Change account…</Button>
        <Button onPress={() => act('gpodder.disconnect', {})}>Disconnect</Button>
      </div>
    </>
  );
}
