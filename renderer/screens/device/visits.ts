import { useEffect } from 'react';
import { create } from 'zustand';
import type { Device } from '#shared/contract/devices.ts';
import { core } from '../../api/core.ts';
import { dismissOutcome } from './sync-store.ts';

/** What the window has seen of a device since it was last plugged in. */
export interface Visit {
  connected?: boolean;
  /** An episode that a sync brought after this time has not left the computer yet. */
  pluggedInAt?: number;
  isEjected?: boolean;
  /** When the user said what was heard, or declined to. */
  answeredAt?: number;
  /** Set by "Heard up to here", with the device's last sync at that time. */
  marked?: { lastSyncedAt: string | null };
}

/** For a device that is plugged in already when the window opens. */
const ASSUMED_STAY_MS = 30 * 60_000;
/** Nothing tells when an ejected device is pulled out. */
const EJECTED_SHOWN_MS = 10 * 60_000;
const UNSEEN: Visit = {};

const useVisits = create<Partial<Record<string, Visit>>>(() => ({}));

export function useVisit(deviceId: string): Visit {
  return useVisits((visits) => visits[deviceId] ?? UNSEEN);
}

export function updateVisit(deviceId: string, change: Visit): void {
  useVisits.setState((visits) => ({ [deviceId]: { ...visits[deviceId], ...change } }));
}

function notePresence(deviceId: string, connected: boolean): void {
  const was = useVisits.getState()[deviceId]?.connected;
  if (was === connected) return;
  // Last week's report would be taken for today's.
  if (was === false) dismissOutcome(deviceId);
  const pluggedInAt = Date.now() - (was === undefined ? ASSUMED_STAY_MS : 0);
  updateVisit(
    deviceId,
    connected ? { connected, pluggedInAt, isEjected: false } : { connected, answeredAt: undefined },
  );
}

/** For a component that is there for as long as the device is listed. */
export function useVisitTracking({ id, connected }: Device): void {
  useEffect(() => notePresence(id, connected), [id, connected]);
  // A stick that was never used leaves the list when it goes.
  useEffect(() => () => notePresence(id, false), [id]);
}

const ejectTimers = new Map<string, number>();

core.on('devices.ejected', ({ deviceId }) => {
  updateVisit(deviceId, { isEjected: true });
  window.clearTimeout(ejectTimers.get(deviceId));
  const expire = (): void => updateVisit(deviceId, { isEjected: false });
  ejectTimers.set(deviceId, window.setTimeout(expire, EJECTED_SHOWN_MS));
});
