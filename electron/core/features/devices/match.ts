import type { DeviceRow } from '../../store/devices/devices.ts';
import type { Inspection } from './inspect.ts';

/**
 * Finds the known device behind a path whose identity file does not tell. `rows` are the devices
 * that are not connected anywhere else.
 */
export function matchRow(
  { path, volume, identity }: Inspection,
  rows: readonly DeviceRow[],
): DeviceRow | undefined {
  const serial = volume?.serial ?? null;
  const isHere = (row: DeviceRow): boolean => row.path === path;
  const hasSerial = (row: DeviceRow): boolean => serial !== null && row.serial === serial;
  // Players of one model often share a serial number, so it never stands in for a missing file.
  const candidates =
    identity.state === 'missing'
      ? rows.filter((row) => !row.has_identity && (hasSerial(row) || (isHere(row) && !row.serial)))
      : rows.filter((row) => hasSerial(row) || (isHere(row) && !(serial && row.serial)));
  const score = (row: DeviceRow): number =>
    4 * Number(hasSerial(row)) + 2 * Number(isHere(row)) + Number(row.label === volume?.label);
  return candidates.sort(
    (a, b) => score(b) - score(a) || (b.synced_at ?? '').localeCompare(a.synced_at ?? ''),
  )[0];
}
