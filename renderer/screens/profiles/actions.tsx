import { useState, type ReactNode } from 'react';
import type { InputOf } from '#shared/contract/index.ts';
import type { ProfileEntry } from '#shared/contract/profiles.ts';
import { AppError } from '#shared/errors.ts';
import { plural } from '#shared/format.ts';
import type { DeviceProfile } from '#shared/devices/profile.ts';
import { act, succeeds } from '../../api/act.ts';
import { core } from '../../api/core.ts';
import { withPaths } from '../../api/files.ts';
import { FileButton } from '../../components/forms/FileButton.tsx';
import { TextField } from '../../components/forms/fields.tsx';
import { FormDialog, openDialog } from '../../components/overlays/Dialog.tsx';
import { askText, confirm } from '../../components/overlays/prompts.tsx';
import { toast, toastError, toastUntilDismissed } from '../../state/toasts.ts';
import { setDraft } from './drafts.ts';

type Select = (name: string) => void;

const STARTER = { filename_template: '{podcast}/{date} - {title}.{ext}' };

export function createProfile(select: Select, original?: DeviceProfile): Promise<void> {
  return askText({
    title: original ? `Duplicate ${original.name}` : 'New profile',
    label: 'Profile name',
    action: 'Create',
    async submit(name) {
      // Saving would replace a profile of the same name.
      const { profiles } = await core.call('profiles.list', {});
      if (profiles.some(({ profile }) => profile.name === name))
        throw new AppError('invalid-profile', `There is a profile called "${name}" already.`);
      await core.call('profiles.save', {
        profile: {
          ...(original ?? STARTER),
          name,
          match_path_contains: null,
          suggest_for_labels: [],
          suggest_for_files: [],
        },
      });
      select(name);
    },
  });
}

export async function removeProfile({ profile: { name }, origin }: ProfileEntry): Promise<void> {
  const question =
    origin === 'edited'
      ? {
          title: `Restore the built-in ${name}?`,
          body: 'Your changes to this profile are lost.',
          action: 'Restore',
        }
      : {
          title: `Remove ${name}?`,
          body: 'Devices that use it go back to the automatic choice, which may rename their files at the next sync.',
          action: 'Remove',
        };
  if ((await confirm(question)) && (await succeeds('profiles.remove', { name })))
    setDraft(name, null);
}

export async function activateProfile(name: string): Promise<boolean> {
  const result = await act('profiles.use', { name: name || null });
  if (result?.warning) toastError(result.warning);
  return result !== undefined;
}

function ImportDialog({ done }: { done: (names: string[]) => void }): ReactNode {
  const [text, setText] = useState('');
  const [file, setFile] = useState<File>();
  const send = async (from: InputOf<'profiles.import'>['from']): Promise<void> => {
    const { names, warning } = await core.call('profiles.import', { from });
    if (warning) toastUntilDismissed(warning);
    done(names);
  };
  function paste(pasted: string): void {
    setText(pasted);
    setFile(undefined);
  }
  return (
    <FormDialog
      title="Import profiles"
      submitLabel="Import"
      wide
      canSubmit={file !== undefined || text.trim() !== ''}
      onSubmit={() => (file ? withPaths([file], ([path = '']) => send({ path })) : send({ text }))}
    >
      <TextField
        code
        rows={10}
        autoFocus
        label="Paste JSON"
        hint="One profile, a list of them, or a whole config.json from Podcast TUI. A profile of the same name is replaced."
        value={text}
        onChange={paste}
      />
      <div className="row">
        <FileButton accept={['.json']} onFiles={([chosen]) => setFile(chosen)}>
          Or choose a file…
        </FileButton>
        <span className="truncate">{file?.name}</span>
      </div>
    </FormDialog>
  );
}

export async function importProfiles(select: Select): Promise<void> {
  const names = await openDialog<string[]>((close) => <ImportDialog done={close} />);
  if (!names) return;
  for (const name of names) setDraft(name, null);
  select(names[0] ?? '');
  toast(`Imported ${plural(names.length, 'profile')}.`);
}
