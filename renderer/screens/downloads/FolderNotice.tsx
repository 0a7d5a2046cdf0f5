import type { ReactNode } from 'react';
import { plural } from '#shared/format.ts';
import { act } from '../../api/act.ts';
import { core } from '../../api/core.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button } from '../../components/Button.tsx';
import { Notice } from '../../components/Notice.tsx';
import { askFolder, confirm } from '../../components/overlays/prompts.tsx';
import { toast, toastError } from '../../state/toasts.ts';

export function moveDownloads(initial: string): Promise<void> {
  return askFolder({
    title: 'Move the downloads folder',
    hint: 'The episodes that you have downloaded are moved too.',
    action: 'Move',
    initial,
    async submit(path) {
      const { moved, errors } = await core.call('downloads.moveFolder', { path });
      if (errors.length > 0) toastError(`Moved ${plural(moved, 'file')}, but not all.`, errors);
      else toast(`Moved ${plural(moved, 'file')}.`);
    },
  });
}

async function confirmFolder(path: string): Promise<void> {
  const agreed = await confirm({
    title: 'Use this folder as it is?',
    body: `Do this if you deleted, emptied or replaced ${path} yourself, and not if its disk is unplugged. New downloads go there, and episodes whose files are gone count as not downloaded. Copies on your devices stay.`,
    action: 'Use this folder',
  });
  if (agreed) await act('downloads.useFolder', {});
}

/** Shown on every screen while the downloads folder cannot be used. */
export function FolderNotice(): ReactNode {
  const folder = useQuery('downloads.folder', {}).data;
  if (!folder?.problem) return null;
  const actions = (
    <>
      <Button onPress={() => moveDownloads(folder.path)}>Choose another…</Button>
      <Button onPress={() => confirmFolder(folder.path)}>Use this folder…</Button>
    </>
  );
  return (
    <Notice tone="warning" actions={actions}>
      {folder.problem}
    </Notice>
  );
}
