import { create } from 'zustand';
import type { InputOf } from '#shared/contract/index.ts';
import type { SyncReport } from '#shared/contract/sync.ts';
import { messageOf } from '#shared/errors.ts';
import { plural } from '#shared/format.ts';
import { summariseActions, wasUnplugged } from '#shared/devices/sync-summary.ts';
import { isCancellation } from '../../api/act.ts';
import { core } from '../../api/core.ts';
import { isOpen, navigate } from '../../state/navigation.ts';
import { toast, toastError } from '../../state/toasts.ts';

export type SyncProgress = Pick<SyncRun, 'done' | 'current'>;

/** A device's running or latest sync. It outlives the screen, as the sync does. */
export interface SyncRun {
  /** True from the press of Sync, before the core's job appears. */
  isRequested: boolean;
  done: ReadonlySet<string>;
  current: { key: string; fraction: number } | null;
  report: SyncReport | null;
  error: string | null;
}

const IDLE: SyncRun = {
  isRequested: false,
  done: new Set(),
  current: null,
  report: null,
  error: null,
};

const useRuns = create<Partial<Record<string, SyncRun>>>(() => ({}));

export function useSyncRun(deviceId: string): SyncRun {
  return useRuns((runs) => runs[deviceId] ?? IDLE);
}

function update(deviceId: string, change: (run: SyncRun) => Partial<SyncRun>): void {
  const run = useRuns.getState()[deviceId] ?? IDLE;
  useRuns.setState({ [deviceId]: { ...run, ...change(run) } });
}

export function dismissOutcome(deviceId: string): void {
  update(deviceId, () => ({ report: null, error: null }));
}

export function describeReport({ actions, errors, cancelled }: SyncReport): string {
  const problems = errors.length > 0 ? ` with ${plural(errors.length, 'problem')}` : '';
  const ending = wasUnplugged({ errors })
    ? 'Sync interrupted'
    : `${cancelled ? 'Sync cancelled' : 'Sync finished'}${problems}`;
  return `${ending}: ${summariseActions(actions, 'done').toLowerCase()}.`;
}

export async function applySync(
  deviceId: string,
  request: Omit<InputOf<'sync.apply'>, 'device'> = {},
): Promise<void> {
  update(deviceId, () => ({ ...IDLE, isRequested: true }));
  try {
    const report = await core.call('sync.apply', { ...request, device: { id: deviceId } });
    update(deviceId, () => ({ ...IDLE, report }));
  } catch (failure) {
    const error = isCancellation(failure) ? null : messageOf(failure);
    update(deviceId, () => ({ ...IDLE, error }));
    if (error !== null && !isOpen('device', deviceId)) toastError(error);
  }
}

core.on('sync.progress', ({ deviceId, done, current }) =>
  update(deviceId, (run) => ({
    done: new Set([...run.done, ...done]),
    current,
    report: null,
    error: null,
  })),
);

core.on('sync.finished', ({ deviceId, report }) => {
  update(deviceId, () => ({ ...IDLE, report }));
  if (!isOpen('device', deviceId))
    toast(describeReport(report), { label: 'Open', run: () => navigate('device', deviceId) });
});
