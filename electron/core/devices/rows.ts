import type { Device } from '#shared/contract/devices.ts';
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
}

export function deviceRow(db: Database, id: string): DeviceRow | undefined {
  return db.get<DeviceRow>('SELECT * FROM devices WHERE id = ?', id);
}

export function deviceRows(db: Database): DeviceRow[] {
  return db.all<DeviceRow>('SELECT * FROM devices ORDER BY label');
}
