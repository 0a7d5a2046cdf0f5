import type { Device } from '#shared/contract/devices.ts';
import type { Database } from '../../platform/db/database.ts';
import { unplayedSince } from '../../store/devices/contents.ts';
import { deviceRow, deviceRows, rulesOf, type DeviceRow } from '../../store/devices/devices.ts';
import { pinSummary } from '../../store/devices/pins.ts';
import { readableLabel } from './label.ts';
import type { Profiles } from './profiles.ts';
import type { Connected } from './registry.ts';
import { suggestProfile } from './suggest.ts';

export function listDevices(
  db: Database,
  profiles: Profiles,
  connected: readonly Connected[],
): Device[] {
  const away = deviceRows(db).filter((row) => !connected.some(({ id }) => id === row.id));
  return [...connected, ...away].map((device) => describeDevice(db, profiles, device));
}

export function describeDevice(
  db: Database,
  profiles: Profiles,
  device: Connected | DeviceRow,
): Device {
  const { id, label, path, kind } = device;
  const connected = 'volume' in device;
  const space = connected ? device.space : null;
  const row = deviceRow(db, id);
  const choice = profiles.choose(device);
  const isOpen =
    connected &&
    device.identity.state !== 'unreadable' &&
    choice.profile === null &&
    !row?.suggestion_declined;
  return {
    id,
    label: readableLabel(label),
    path,
    kind,
    connected,
    known: row !== undefined,
    totalBytes: space?.totalBytes ?? null,
    freeBytes: space?.freeBytes ?? null,
    ...choice,
    suggestedProfile: isOpen ? suggestProfile(profiles, device) : null,
    rules: rulesOf(db, id),
    autoSync: row?.auto_sync === 1,
    lastSyncedAt: row?.synced_at ?? null,
    ...pinSummary(db, id),
    asksWhatWasHeard: connected && asksWhatWasHeard(db, device),
    problem: connected ? device.problem : null,
    attention: row?.attention ?? null,
  };
}

export function asksWhatWasHeard(db: Database, { id, names }: Connected): boolean {
  const { deletedIsPlayed, heardAfterDays } = rulesOf(db, id);
  const keepsLogs = names.some((name) => /^\.(rockbox|scrobbler.*\.log)$/i.test(name));
  if (keepsLogs || deletedIsPlayed || heardAfterDays !== null) return false;
  return unplayedSince(db, id, new Date()).length > 0;
}
