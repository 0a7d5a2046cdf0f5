import { FolderPlus, Send } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Device, PinResult } from '#shared/contract/devices.ts';
import type { SyncAction } from '#shared/contract/sync.ts';
import { plural } from '#shared/format.ts';
import { act, reportError } from '../../api/act.ts';
import { core } from '../../api/core.ts';
import { withPaths } from '../../api/files.ts';
import { NumberField } from '../../components/forms/fields.tsx';
import { FormDialog, openDialog } from '../../components/overlays/Dialog.tsx';
import type { Action } from '../../components/overlays/Menu.tsx';
import type { DragItems } from '../../state/drag.ts';
import { toast, toastError } from '../../state/toasts.ts';
import { addFolderDevice } from './actions.ts';
import { applySync, dismissOutcome } from './sync-store.ts';
import { openDevice } from './tabs.ts';

/** Beyond this, pinning a show asks how many, rather than download a whole back catalogue. */
const ASK_ABOVE_EPISODES = 10;

function HowMany({
  unplayed,
  close,
}: {
  unplayed: number;
  close: (latest: number) => void;
}): ReactNode {
  const [latest, setLatest] = useState(5);
  return (
    <FormDialog
      title="How many episodes?"
      submitLabel="Pin the show"
      onSubmit={() => close(latest)}
    >
      <p>
        This show has {plural(unplayed, 'unplayed episode')}. Future episodes are added
        automatically.
      </p>
      <NumberField
        label="Start with the newest"
        value={latest}
        onChange={setLatest}
        min={1}
        max={unplayed}
      />
    </FormDialog>
  );
}

/** Null when the user backs out. */
async function pin(
  deviceId: string,
  { files, episodeIds, showIds }: DragItems,
  keep: boolean,
): Promise<PinResult | null> {
  if (files)
    return withPaths(files, (paths) => core.call('devices.pinFiles', { deviceId, paths, keep }));
  if (episodeIds) return core.call('devices.send', { deviceId, episodeIds, keep });
  const shows = await core.call('shows.list', {});
  const unplayed = Math.max(
    0,
    ...shows.filter(({ id }) => showIds?.includes(id)).map((show) => show.unplayedCount),
  );
  if (unplayed <= ASK_ABOVE_EPISODES) return core.call('devices.pin', { deviceId, showIds });
  const latest = await openDialog<number>((close) => <HowMany unplayed={unplayed} close={close} />);
  return latest === undefined ? null : core.call('devices.pin', { deviceId, showIds, latest });
}

/** Downloads the rows' episodes, or else what the rules and pins need. False if cancelled or not started. */
export async function downloadMissing(
  deviceId: string,
  rows?: readonly SyncAction[],
): Promise<boolean> {
  const episodeIds = rows?.flatMap(({ episodeId }) => episodeId ?? []);
  const report = await (episodeIds
    ? act('sync.fetchAwaited', { deviceId, episodeIds })
    : act('sync.prepare', { deviceId }));
  if (!report) return false;
  const failures = report.errors.filter(({ code }) => code !== 'cancelled');
  if (failures.length > 0) {
    toastError(
      `${plural(failures.length, 'episode')} could not be downloaded.`,
      failures.map(({ title, message }) => `${title}: ${message}`),
    );
  }
  return failures.length === report.errors.length;
}

/**
 * Pins shows, and sends episodes and files until they are played. It downloads what is missing, and
 * then syncs or shows the plan for approval.
 */
export async function sendToDevice(
  { id, label, connected }: Device,
  items: DragItems,
  { keep = false } = {},
): Promise<void> {
  const result = await pin(id, items, keep).catch(reportError);
  if (!result) return;
  if (result.errors.length > 0)
    toastError(`${plural(result.errors.length, 'file')} could not be added.`, result.errors);
  if (result.pinned === 0 && !items.showIds) return;

  const asksFirst = (await act('settings.get', {}))?.confirm_sync ?? true;
  dismissOutcome(id);
  const episodes = plural(result.pinned, 'episode');
  const sent = `Sent ${episodes} to ${label}, ${keep ? 'to keep' : 'until played'}.`;
  const message = items.showIds ? `Pinned ${episodes} to ${label}.` : sent;
  if (connected && asksFirst) openDevice(id, 'changes');
  else toast(connected ? message : `${message} Plug it in to sync.`);
  if ((await downloadMissing(id)) && connected && !asksFirst) await applySync(id);
}

/** What dragging does, for menus and the keyboard. */
export function sendActions(devices: readonly Device[], items: DragItems): Action[] {
  if (devices.length === 0)
    return [{ label: 'Add a folder as a device…', icon: FolderPlus, run: addFolderDevice }];
  return devices.map((device) => ({
    label: `Send to ${device.label}`,
    icon: Send,
    run: () => sendToDevice(device, items),
  }));
}
