import './downloads.css';
import { useState, type ReactNode } from 'react';
import type { PublisherKey } from '#shared/contract/downloads.ts';
import { settingsSchema, type Settings } from '#shared/contract/settings.ts';
import { act } from '../../api/act.ts';
import { core } from '../../api/core.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button } from '../../components/Button.tsx';
import { FormDialog, openDialog } from '../../components/Dialog.tsx';
import { SelectField, TextField, type Option } from '../../components/fields.tsx';
import { confirm } from '../../components/prompts.tsx';
import type { SettingsSectionProps } from '../settings/sections.tsx';
import { FORMAT_NAMES } from './format-names.ts';

const FORMATS = settingsSchema.shape.preferred_format
  .unwrap()
  .options.map((value) => ({ value, label: FORMAT_NAMES[value] ?? 'Any' }));

const SIZES: Option<Settings['preferred_version']>[] = [
  { value: 'main', label: "The publisher's main file" },
  { value: 'smallest', label: 'The smallest' },
  { value: 'best', label: 'The best quality' },
];

function KeyDialog({ close }: { close: () => void }): ReactNode {
  const [text, setText] = useState('');
  return (
    <FormDialog
      title="Add a publisher's key"
      submitLabel="Add"
      canSubmit={text.trim() !== ''}
      onSubmit={() => core.call('downloads.addKeys', { text }).then(close)}
    >
      <TextField
        label="PGP public key"
        hint="Paste it whole, from a place that you trust."
        placeholder="-----BEGIN PGP PUBLIC KEY BLOCK-----"
        rows={10}
        value={text}
        onChange={setText}
        code
        autoFocus
      />
    </FormDialog>
  );
}

async function removeKey({ name, fingerprint }: PublisherKey): Promise<void> {
  const body = `Episodes signed by ${name} will download unchecked.`;
  if (await confirm({ title: 'Remove the key?', body, action: 'Remove' }))
    await act('downloads.removeKey', { fingerprint });
}

function PublisherKeys(): ReactNode {
  const keys = useQuery('downloads.keys', {}).data ?? [];
  return (
    <div className="field">
      <span className="field-label">Publishers' PGP keys</span>
      <span className="field-hint">
        A signed episode is checked when its key is here. Hashes are always checked.
      </span>
      {keys.map((key) => (
        <div key={key.fingerprint} className="row">
          <div className="publisher-key">
            <bdi>{key.name}</bdi>
            <code className="muted small">{key.fingerprint.replace(/.{4}(?!$)/g, '$& ')}</code>
          </div>
          <Button aria-label={`Remove the key of ${key.name}`} onPress={() => removeKey(key)}>
            Remove…
          </Button>
        </div>
      ))}
      <div>
        <Button onPress={() => openDialog((close) => <KeyDialog close={() => close()} />)}>
          Add a key…
        </Button>
      </div>
    </div>
  );
}

export function VersionSettings({ settings, save }: SettingsSectionProps): ReactNode {
  return (
    <>
      <SelectField
        label="Preferred format"
        hint="For episodes that come in several versions. Choose one that your player can play."
        options={FORMATS}
        value={settings.preferred_format}
        onChange={(format: Settings['preferred_format']) => save({ preferred_format: format })}
      />
      <SelectField
        label="Preferred version"
        options={SIZES}
        value={settings.preferred_version}
        onChange={(version: Settings['preferred_version']) => save({ preferred_version: version })}
      />
      <PublisherKeys />
    </>
  );
}
