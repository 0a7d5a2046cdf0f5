import type { ReactNode } from 'react';
import { act } from '../../api/act.ts';
import { core } from '../../api/core.ts';
import { withPaths } from '../../api/files.ts';
import { Button } from '../../components/Button.tsx';
import { FileButton } from '../../components/forms/FileButton.tsx';
import { FormDialog, openDialog } from '../../components/overlays/Dialog.tsx';
import { useJob } from '../../state/progress.ts';
import { toast } from '../../state/toasts.ts';
import type { SettingsSectionProps } from './sections.tsx';

/** The session key that carries the restore's message across the page reload. */
const KEPT_ASIDE = 'kept-aside';
const keptAside = sessionStorage.getItem(KEPT_ASIDE);
sessionStorage.removeItem(KEPT_ASIDE);
if (keptAside !== null) toast(`The library is restored. The previous one is in ${keptAside}`);

async function backUp(): Promise<void> {
  const backup = await act('backup.create', {});
  if (!backup) return;
  const { name, address } = backup;
  if (address === null) toast(`The backup is saved as ${name}`);
  else Object.assign(document.createElement('a'), { href: address, download: name }).click();
}

async function chooseBackup(): Promise<void> {
  const path = await act('backup.choose', {});
  if (path) offerRestore(path);
}

/** The desktop gives a path, and a browser a file. */
export function offerRestore(file: File | string): void {
  const name = typeof file === 'string' ? (file.split(/[/\\]/).at(-1) ?? file) : file.name;
  const from = ([path = '']: string[]): Promise<{ keptAside: string }> =>
    core.call('backup.restore', { path });
  async function restore(): Promise<void> {
    const done = await (typeof file === 'string' ? from([file]) : withPaths([file], from));
    sessionStorage.setItem(KEPT_ASIDE, done.keptAside);
    location.reload();
  }
  void openDialog(() => (
    <FormDialog title={`Restore ${name}?`} submitLabel="Restore" danger onSubmit={restore}>
      <p>
        It replaces your shows, marks, playlists, devices and settings. The present library is kept
        aside as a backup first, and no audio file is touched.
      </p>
    </FormDialog>
  ));
}

export function BackupSettings({ status }: SettingsSectionProps): ReactNode {
  const isBusy = useJob('backup') !== undefined;
  return (
    <>
      <p className="muted">
        A backup holds your shows, marks, playlists, devices and settings. It holds no audio and no
        passwords.
      </p>
      <div className="row">
        <Button isPending={isBusy} onPress={backUp}>
          Back up…
        </Button>
        {status.desktop ? (
          <Button isDisabled={status.demo} onPress={chooseBackup}>
            Restore…
          </Button>
        ) : (
          <FileButton isDisabled={status.demo} onFiles={([file]) => offerRestore(file)}>
            Restore…
          </FileButton>
        )}
      </div>
    </>
  );
}
