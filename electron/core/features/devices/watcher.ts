import path from 'node:path';
import { systemCode } from '../../platform/failure.ts';
import type { Uses } from '../../platform/services.ts';
import { timedReader } from '../../storage/volumes/timed-reads.ts';
import {
  deviceRow,
  deviceRows,
  forgetUnrecognisable,
  updateDevice,
} from '../../store/devices/devices.ts';
import { IDENTITY_FILE } from './identity.ts';
import type { Connected, DeviceRegistry } from './registry.ts';

const POLL_MS = 1000;

/**
 * Calls `onArrival` for each readable device that is plugged in, now or later. Between changes it
 * reads nothing from a volume, unless a device is unreadable. Returns the way to stop.
 */
export function watchDevices(
  { db, events, log }: Uses<'db' | 'events' | 'log'>,
  registry: DeviceRegistry,
  onArrival: (device: Connected, isAtStart: boolean) => void,
): () => Promise<void> {
  let seen = '';
  let present = new Set<string>();
  let ejects = 0;
  let stopped = false;
  let timer: NodeJS.Timeout | undefined;

  async function quickScan(): Promise<string> {
    registry.detector.pollDriveLetters();
    const folders = deviceRows(db).filter((row) => row.kind === 'folder');
    const checks = folders.map((row) =>
      timedReader(row.path)
        .stat(path.join(row.path, row.has_identity ? IDENTITY_FILE : ''))
        .then(() => 'present', systemCode),
    );
    return JSON.stringify(await Promise.all([registry.detector.list(), ...checks]));
  }

  async function look(): Promise<void> {
    const ejectsBefore = ejects;
    const now = await quickScan();
    if (now === seen && !registry.hasUnreadable) return;
    // One that stalls for a moment has not left, or it would be auto-synced again and again.
    const devices = (await registry.connected()).filter(
      ({ id, identity }) => identity.state !== 'unreadable' || present.has(id),
    );
    if (ejects !== ejectsBefore) return;
    const arrived = devices.filter(({ id }) => !present.has(id));
    present = new Set(devices.map(({ id }) => id));
    if (now === seen && arrived.length === 0) return;
    const isAtStart = seen === '';
    seen = now;
    for (const { id, volume, identity } of devices) {
      const isSure = identity.state === 'valid' || identity.state === 'missing';
      if (isSure && !deviceRow(db, id)?.serial) updateDevice(db, id, { serial: volume?.serial });
    }
    forgetUnrecognisable(db, [...present]);
    events.changed('devices.changed');
    if (!stopped) for (const device of arrived) onArrival(device, isAtStart);
  }

  async function tick(): Promise<void> {
    await look().catch((error: unknown) => log('Looking for devices failed', error));
    if (!stopped) timer = setTimeout(() => void (running = tick()), POLL_MS);
  }

  // An ejected device has left, even if it is back before the next look.
  const stopListening = events.subscribe((event) => {
    if (event.name !== 'devices.ejected') return;
    present.delete(event.payload.deviceId);
    ejects += 1;
    seen = 'ejected';
  });
  let running = tick();
  return () => {
    stopListening();
    stopped = true;
    clearTimeout(timer);
    return running;
  };
}
