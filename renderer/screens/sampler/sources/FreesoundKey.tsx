import type { ReactNode } from 'react';
import { core } from '../../../api/core.ts';
import { TextDialog } from '../../../components/prompts.tsx';

export function FreesoundKey({ onSaved }: { onSaved?: () => void }): ReactNode {
  const intro = (
    <>
      Searching Freesound takes a key of your own, which is free for non-commercial use.{' '}
      <a href="https://freesound.org/apiv2/apply" target="_blank" rel="noreferrer">
        Apply for one at freesound.org
      </a>
      .
    </>
  );
  return (
    <TextDialog
      title="Your Freesound key"
      intro={intro}
      label="API key"
      type="password"
      hint="It is kept on this computer, and sent to Freesound alone."
      action="Save the key"
      submit={(key) => core.call('freesound.setKey', { key }).then(onSaved)}
    />
  );
}
