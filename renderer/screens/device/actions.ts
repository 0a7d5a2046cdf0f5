import { ArrowUpFromLine, Pencil, Trash2 } from 'lucide-react';
import type { Device } from '#shared/contract/devices.ts';
import { succeeds } from '../../api/act.ts';
import { core } from '../../api/core.ts';
import { actionsOf, type Action } from '../../components/overlays/Menu.tsx';
import { askFolder, askText, confirm } from '../../components/overlays/prompts.tsx';
import { isOpen, navigate } from '../../state/navigation.ts';
import { toast } from '../../state/toasts.ts';

export function addFolderDevice(): Promise<void> {
  return askFolder({
    title: 'Add a folder as a device',
    hint: 'Adding the folder writes nothing, and no episode is copied until you sync.',
    action: 'Add',
    submit: async (path) => navigate('device', (await core.call('devices.addFolder', { path })).id),
  });
}

export const canEject = ({ connected, kind }: Device): boolean => connected && kind === 'volume';

export async function eject({ id, label }: Device): Promise<void> {
  if (!(await succeeds('devices.eject', { deviceId: id }))) return;
  toast(`${label} is safe to unplug.`);
}

function rename({ id, label }: Device): Promise<void> {
  return askText({
    title: 'Rename the device',
    label: 'Name',
    hint: 'Only Podferry uses this name.',
    initial: label,
    action: 'Rename',
    submit: (name) => core.call('devices.update', { deviceId: id, label: name }),
  });
}

async function forget({ id, label }: Device): Promise<void> {
  const question = {
    title: `Forget ${label}?`,
    body: 'The device’s settings and pins are removed. The files on the device stay.',
    action: 'Forget',
  };
  const isForgotten =
    (await confirm(question)) && (await succeeds('devices.forget', { deviceId: id }));
  if (isForgotten && isOpen('device', id)) navigate('shows');
}

export function deviceActions(device: Device): Action[] {
  return actionsOf(
    canEject(device) && { label: 'Eject', icon: ArrowUpFromLine, run: () => eject(device) },
    { label: 'Rename…', icon: Pencil, run: () => rename(device) },
    device.known && { label: 'Forget…', icon: Trash2, danger: true, run: () => forget(device) },
  );
}
