import { useState, type ReactNode } from 'react';
import { core } from '../../../api/core.ts';
import { FormDialog } from '../../../components/Dialog.tsx';
import { TextField } from '../../../components/fields.tsx';

export function FreesoundKey({ onSaved }: { onSaved?: () => void }): ReactNode {
  const [key, setKey] = useState('');
  return (
    <FormDialog
      title="Your Freesound key"
      submitLabel="Save the key"
      canSubmit={key.trim() !== ''}
      onSubmit={() => core.call('freesound.setKey', { key }).then(onSaved)}
    >
      <p>
        Searching Freesound takes a key of your own, which is free for non-commercial use.{' '}
        <a href="https://freesound.org/apiv2/apply" target="_blank" rel="noreferrer">
          Apply for one at freesound.org
        </a>
        .
      </p>
      <TextField
        label="API key"
        type="password"
        hint="It is kept on this computer, and sent to Freesound alone."
        value={key}
        onChange={setKey}
        autoFocus
      />
    </FormDialog>
  );
}
