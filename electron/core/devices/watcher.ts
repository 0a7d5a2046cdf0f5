import { access } from 'node:fs/promises';
import path from 'node:path';
import type { Services } from '../services.ts';
import { IDENTITY_FILE } from './identity.ts';
import type { Connected, DeviceRegistry } from './registry.ts';
import { deviceRows } from './rows.ts';

const POLL_MS = 1000;

/**
 * Calls `onArrival` for each device that is plugged in, now or later. Between changes it reads
 * nothing from a volume. Returns the way to stop.
 */
export function watchDevices(
  { db, events, log }: Services,
  registry: DeviceRegistry,
  onArrival: (device: Connected) => void,
): () => Promise<void> {
  let seen = '';
  let present = new Set<string>();
  let stopped = false;
  let timer: NodeJS.Timeout | undefined;

  async function glance(): Promise<string> {
    const folders = deviceRows(db).filter((row) => row.kind === 'folder');
    const checks = await Promise.allSettled(
      folders.map((row) => access(path.join(row.path, row.has_identity ? IDENTITY_FILE : ''))),
    );
    return JSON.stringify([await registry.volumes(), checks.map(({ status }) => status)]);
  }

  async function look(): Promise<void> {
    const now = await glance();
    if (now === seen) return;
    const devices = await registry.connected();
    const arrived = devices.filter(({ id }) => !present.has(id));
    seen = now;
    present = new Set(devices.map(({ id }) => id));
    // Nothing could recognise these again, and the next stick in their place is another one.
    db.run(
      `DELETE FROM devices WHERE kind = 'volume' AND NOT has_identity
         AND id NOT IN (SELECT value FROM json_each(?))`,
      JSON.stringify([...present]),
    );
    events.changed('devices.changed');
    if (!stopped) arrived.forEach(onArrival);
  }

  async function tick(): Promise<void> {
    await look().catch((error: unknown) => log('Looking for devices failed', error));
    if (!stopped) timer = setTimeout(() => void (running = tick()), POLL_MS);
  }

  let running = tick();
  return () => {
    stopped = true;
    clearTimeout(timer);
    return running;
  };
}
