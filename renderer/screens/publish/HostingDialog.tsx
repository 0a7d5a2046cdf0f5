import type { ReactNode } from 'react';
import { publishSettingsSchema, type Publication } from '#shared/publication.ts';
import { core } from '../../api/core.ts';
import { AmountField } from '../../components/forms/ParsedField.tsx';
import { SelectField, TextField, Toggle } from '../../components/forms/fields.tsx';
import { useForm } from '../../components/forms/use-form.ts';
import { FormDialog, openDialog } from '../../components/overlays/Dialog.tsx';

const FORMATS = { 'rss2.0': 'RSS 2.0', 'atom1.0': 'Atom 1.0 (not for Apple)' };

export const TARGET_HINT =
  "A folder's full path, or an ftp://, ftps:// or sftp:// URL such as sftp://name:password@example.org/www/show. The password is moved to the secret store.";

interface HostingProps {
  show: Publication;
  needsTarget: boolean;
  close: (saved: true) => void;
}

function Hosting({ show, needsTarget, close }: HostingProps): ReactNode {
  const { values, field, isValid } = useForm(publishSettingsSchema, show.settings);
  async function save(): Promise<void> {
    await core.call('publish.update', { show: show.id, settings: values });
    close(true);
  }
  return (
    <FormDialog
      title="Hosting"
      wide
      submitLabel={needsTarget ? 'Upload' : 'Save'}
      canSubmit={isValid && (!needsTarget || values.target.trim() !== '')}
      onSubmit={save}
    >
      <TextField label="Upload to" hint={TARGET_HINT} code autoFocus {...field('target')} />
      {/^\s*sftp:/i.test(values.target) && (
        <div className="field-grid">
          <TextField
            label="Private key file"
            hint="Instead of a password."
            code
            {...field('identityFile')}
          />
          <TextField
            label="Host key"
            hint="You confirm the key at the first upload."
            placeholder="SHA256:…"
            code
            {...field('hostKey')}
          />
        </div>
      )}
      <TextField
        label="Public URL"
        hint="Where that folder is served."
        code
        {...field('baseUrl')}
      />
      <div className="field-grid">
        <SelectField label="Format" options={FORMATS} {...field('format')} />
        <TextField label="Encoding" {...field('encoding')} />
        <TextField label="Time zone" {...field('timeZone')} />
        <AmountField
          label="Episodes in the feed"
          hint="The newest ones."
          placeholder="All"
          {...field('newest')}
        />
        <AmountField
          label="Clean up after days"
          hint="Deletes only Podferry’s uploads that are no longer in the feed."
          placeholder="Never"
          {...field('cleanUpAfterDays')}
        />
      </div>
      <Toggle
        label="Keep the MP3s' tags equal to the episodes' details"
        hint="Only in the published copies."
        {...field('tagFiles')}
      />
      <Toggle
        label="Upload when a scheduled episode is due"
        hint="Podferry must be running then."
        {...field('uploadWhenDue')}
      />
    </FormDialog>
  );
}

export function editHosting(
  show: Publication,
  { needsTarget = false } = {},
): Promise<true | undefined> {
  return openDialog((close) => <Hosting show={show} needsTarget={needsTarget} close={close} />);
}
