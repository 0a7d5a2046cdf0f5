import type { Device } from '#shared/contract/devices.ts';
import { deviceRulesSchema, type DeviceRules } from '#shared/devices/rules.ts';
import type { Database } from '../../platform/db/database.ts';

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
export function saveDevice(
  db: Database,
  device: Pick<
    DeviceRow,
    'id' | 'label' | 'path' | 'kind' | 'has_identity' | 'is_mount_point' | 'serial'
  >,
): void {
  db.run(
    `INSERT INTO devices (id, label, path, kind, has_identity, is_mount_point, serial)
     VALUES (@id, @label, @path, @kind, @has_identity, @is_mount_point, @serial)
     ON CONFLICT DO UPDATE SET path = excluded.path, kind = excluded.kind,
       has_identity = max(has_identity, excluded.has_identity), is_mount_point = excluded.is_mount_point,
       serial = coalesce(excluded.serial, serial)`,
    device,
  );
}

/** A column that is undefined stays as it is. */
export function updateDevice(
  db: Database,
  id: string,
  changes: Partial<Omit<DeviceRow, 'id'>>,
): void {
  for (const [column, value] of Object.entries<unknown>(changes))
    if (value !== undefined) db.run(`UPDATE devices SET ${column} = ? WHERE id = ?`, value, id);
}

/** Its pins, contents and history go with it. */
export function forgetDevice(db: Database, id: string): void {
  db.run('DELETE FROM devices WHERE id = ?', id);
}

/** Forgets the absent sticks that nothing could recognise again. */
export function forgetUnrecognisable(db: Database, connectedIds: readonly string[]): void {
  db.run(
    `DELETE FROM devices WHERE kind = 'volume' AND NOT has_identity AND serial IS NULL
       AND id NOT IN (SELECT value FROM json_each(?))`,
    JSON.stringify(connectedIds),
  );
}

export function replaceProfile(db: Database, name: string, successor: string | null): void {
  db.run('UPDATE devices SET profile = ? WHERE profile = ?', successor, name);
}

/** Digests of the lines of its playback logs that have been counted already. */
export function countedListens(db: Database, id: string): string[] {
  return db.column('SELECT digest FROM device_listens WHERE device_id = ?', id);
}

export function countListens(db: Database, id: string, digests: Iterable<string>): void {
  for (const digest of digests)
    db.run('INSERT OR IGNORE INTO device_listens VALUES (?, ?)', id, digest);
}

/** Marks this library's files in a device's manifest. */
export function libraryId(db: Database): string {
  return db.column<string>('SELECT id FROM library').join();
}
