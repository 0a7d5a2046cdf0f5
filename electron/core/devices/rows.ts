import type { Device } from '#shared/contract/devices.ts';
import { deviceRulesSchema, type DeviceRules } from '#shared/device-rules.ts';
import type { Database } from '../db/database.ts';

export interface DeviceRow {
  id: string;
  label: string;
  path: string;
  kind: Device['kind'];
  has_identity: number;
  is_mount_point: number;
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
