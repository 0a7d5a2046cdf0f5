import type { ReactNode } from 'react';
import { core } from '../../../api/core.ts';
import { TextDialog } from '../../../components/overlays/prompts.tsx';

export function FreesoundKey({ onSaved }: { onSaved?: () => void }): ReactNode {
  const intro = (
    <>
      To search Freesound you need your own API key, which is free for non-commercial use.{' '}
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
      hint="The key stays on this computer, and is sent only to Freesound."
      action="Save the key"
      submit={(key) => core.call('freesound.setKey', { key }).then(onSaved)}
    />
  );
}
