import './downloads.css';
import type { ReactNode } from 'react';
import type { PublisherKey } from '#shared/contract/downloads.ts';
import { settingsSchema } from '#shared/contract/settings.ts';
import { act } from '../../api/act.ts';
import { core } from '../../api/core.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button } from '../../components/Button.tsx';
import { SelectField } from '../../components/forms/fields.tsx';
import { askText, confirm } from '../../components/overlays/prompts.tsx';
import type { SettingsSectionProps } from '../settings/sections.tsx';
import { FORMAT_NAMES } from './format-names.ts';

const FORMATS = settingsSchema.shape.preferred_format
  .unwrap()
  .options.map((value) => ({ value, label: FORMAT_NAMES[value] ?? 'Any' }));

const SIZES = {
  main: "The publisher's main file",
  smallest: 'The smallest',
  best: 'The best quality',
};

function addKey(): Promise<void> {
  return askText({
    title: "Add a publisher's key",
    label: 'PGP public key',
    hint: 'Paste the whole key, from a source that you trust.',
    placeholder: '-----BEGIN PGP PUBLIC KEY BLOCK-----',
    rows: 10,
    code: true,
    action: 'Add',
    submit: (text) => core.call('downloads.addKeys', { text }),
  });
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
        <Button onPress={addKey}>Add a key…</Button>
      </div>
    </div>
  );
}

export function VersionSettings({ field }: SettingsSectionProps): ReactNode {
  return (
    <>
      <SelectField
        label="Preferred format"
        hint="For episodes that come in several versions. Choose one that your player can play."
        options={FORMATS}
        {...field('preferred_format')}
      />
      <SelectField label="Preferred version" options={SIZES} {...field('preferred_version')} />
      <PublisherKeys />
    </>
  );
}
