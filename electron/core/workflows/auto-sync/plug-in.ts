import type { Notice } from '#shared/contract/app.ts';
import type { Client } from '#shared/contract/client.ts';
import { asksWhatWasHeard, describeDevice } from '../../features/devices/listing.ts';
import type { Profiles } from '../../features/devices/profiles.ts';
import type { Connected, DeviceRegistry } from '../../features/devices/registry.ts';
import { watchDevices } from '../../features/devices/watcher.ts';
import type { Uses } from '../../platform/services.ts';
import { deviceRow } from '../../store/devices/devices.ts';
import { autoSync } from './auto-sync.ts';

/** Leaves time to undo "Heard up to here", or to choose another episode. */
const AFTER_HEARD_MS = 8000;

/** Responds to devices being plugged in: with an auto-sync, or else with the next step. Returns the way to stop. */
export function respondToDevices(
  services: Uses<'host' | 'db' | 'events' | 'log'>,
  client: Client,
  registry: DeviceRegistry,
  profiles: Profiles,
): () => Promise<void> {
  const { db, events, host, log } = services;
  const runs = new Map<string, Promise<void>>();
  const followUps = new Map<string, NodeJS.Timeout>();
  let isStopped = false;

  function announce(notice: Notice | null): void {
    if (!notice) return;
    events.emit('app.notice', notice);
    host.notify?.(notice);
  }

  function hasAutoSync({ id, identity }: Connected): boolean {
    const isRecognised = identity.state === 'valid' || identity.state === 'empty';
    return isRecognised && deviceRow(db, id)?.auto_sync === 1;
  }

  /** A device's auto-syncs take turns. */
  function queueSync(id: string, isFollowUp: boolean): void {
    // This sync covers whatever has been marked so far.
    clearTimeout(followUps.get(id));
    followUps.delete(id);
    const run = async (): Promise<void> => {
      const device = (await registry.connected()).find((each) => each.id === id);
      if (isStopped || !device || !hasAutoSync(device)) return;
      const mayEject = (): boolean => !followUps.has(id) && runs.get(id) === queued;
      announce(await autoSync(services, client, device, { isFollowUp, mayEject }));
    };
    const queued: Promise<void> = (runs.get(id) ?? Promise.resolve())
      .then(run)
      .catch((error: unknown) => log('Auto-sync failed', error));
    runs.set(id, queued);
  }

  function offerFor(device: Connected): Notice | null {
    const { id: deviceId, label, known, suggestedProfile } = describeDevice(db, profiles, device);
    const title = `${label} is plugged in`;
    if (asksWhatWasHeard(db, device)) {
      const body = 'Mark what you have heard, and sync to get the next episodes.';
      return { title, body, deviceId, deviceTab: 'contents' };
    }
    // Any other new stick is more likely to hold documents.
    const isNewPlayer = !known && suggestedProfile !== null;
    return isNewPlayer ? { title, body: 'Set it up to fill it with your shows.', deviceId } : null;
  }

  const stopWatching = watchDevices(services, registry, (device, isAtStart) => {
    if (hasAutoSync(device)) queueSync(device.id, false);
    else if (!isAtStart) announce(offerFor(device));
  });
  const stopListening = events.subscribe((event) => {
    if (event.name !== 'devices.heard') return;
    const { deviceId } = event.payload;
    const followUp = (): void => queueSync(deviceId, true);
    clearTimeout(followUps.get(deviceId));
    followUps.set(deviceId, setTimeout(followUp, AFTER_HEARD_MS));
  });
  return async () => {
    isStopped = true;
    stopListening();
    for (const timer of followUps.values()) clearTimeout(timer);
    await Promise.all([stopWatching(), ...runs.values()]);
  };
}
