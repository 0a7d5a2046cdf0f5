import type { ReactNode } from 'react';
import { FileTrigger } from 'react-aria-components';
import { act } from '../../api/act.ts';
import { core } from '../../api/core.ts';
import { withPaths } from '../../api/files.ts';
import { Button } from '../../components/Button.tsx';
import { FormDialog, openDialog } from '../../components/Dialog.tsx';
import { useJob } from '../../state/progress.ts';
import { toast } from '../../state/toasts.ts';
import type { SettingsSectionProps } from '../settings/sections.tsx';

/** Carries the news of a restore across the reload. */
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

function offerRestore(file: File): void {
  async function restore(): Promise<void> {
    const done = await withPaths([file], ([path = '']) => core.call('backup.restore', { path }));
    sessionStorage.setItem(KEPT_ASIDE, done.keptAside);
    location.reload();
  }
  void openDialog(() => (
    <FormDialog title={`Restore ${file.name}?`} submitLabel="Restore" danger onSubmit={restore}>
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
        <FileTrigger onSelect={(files) => files?.[0] && offerRestore(files[0])}>
          <Button isDisabled={status.demo}>Restore…</Button>
        </FileTrigger>
      </div>
    </>
  );
}
