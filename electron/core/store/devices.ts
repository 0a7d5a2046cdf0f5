import type { Device } from '#shared/contract/devices.ts';
import { deviceRulesSchema, type DeviceRules } from '#shared/devices/rules.ts';
import type { Connected } from '../features/devices/registry.ts';
import type { Database } from '../platform/db/database.ts';

export interface DeviceRow {
  id: string;
  label: string;
  path: string;
  kind: Device['kind'];
  has_identity: number;
  is_mount_point: number;
  serial: string | null;
  profile: string | null;
  auto_sync: number;
  synced_at: string | null;
  attention: string | null;
  rules: string;
  suggestion_declined: number;
}

export function deviceRow(db: Database, id: string): DeviceRow | undefined {
  return db.get<DeviceRow>('SELECT * FROM devices WHERE id = ?', id);
}

/** The defaults, for a device that the library does not know yet. */
export function rulesOf(db: Database, id: string): DeviceRules {
  return deviceRulesSchema.parse(JSON.parse(deviceRow(db, id)?.rules ?? '{}'));
}

export function deviceRows(db: Database): DeviceRow[] {
  return db.all<DeviceRow>('SELECT * FROM devices ORDER BY label');
}

/** Adds a device, or updates where it is. Its name and settings stay. */
export function saveDevice(db: Database, device: Connected): void {
  const { id, label, path, kind, identity, isMountPoint, volume } = device;
  db.run(
    `INSERT INTO devices (id, label, path, kind, has_identity, is_mount_point, serial) VALUES (?, ?, ?, ?, ?, ?, ?)
     ON CONFLICT DO UPDATE SET path = excluded.path, kind = excluded.kind,
       has_identity = max(has_identity, excluded.has_identity), is_mount_point = excluded.is_mount_point,
       serial = coalesce(excluded.serial, serial)`,
    ...[id, label, path, kind, Number(identity.state === 'valid'), Number(isMountPoint)],
    volume?.serial ?? null,
  );
}

/** Fills in missing serial numbers, and drops the absent sticks that nothing could recognise again. */
export function noteConnected(db: Database, devices: readonly Connected[]): void {
  for (const { id, volume, identity } of devices) {
    if (volume?.serial && (identity.state === 'valid' || identity.state === 'missing'))
      db.run('UPDATE devices SET serial = ? WHERE id = ? AND serial IS NULL', volume.serial, id);
  }
  db.run(
    `DELETE FROM devices WHERE kind = 'volume' AND NOT has_identity AND serial IS NULL
       AND id NOT IN (SELECT value FROM json_each(?))`,
    JSON.stringify(devices.map(({ id }) => id)),
  );
}
