import * as fs from 'node:fs/promises';
import type { FoundDevice } from '#shared/contract/devices.ts';
import type { ValidInputOf } from '#shared/contract/index.ts';
import { AppError } from '#shared/errors.ts';
import { collisionKey } from '#shared/naming/safe-name.ts';
import type { Database } from '../../platform/db/database.ts';
import { realPathSoFar } from '../../platform/files/paths.ts';
import { deviceRow, deviceRows, type DeviceRow } from '../../store/devices/devices.ts';
import { inspect } from './inspect.ts';
import { readableLabel } from './label.ts';
import type { Connected, DeviceRegistry } from './registry.ts';

type Candidate = DeviceRow | Connected;

/** Detecting volumes starts programs, so the library and the identity file are asked first. */
export async function findDevice(
  db: Database,
  registry: DeviceRegistry,
  { name, path, add }: ValidInputOf<'devices.find'>,
): Promise<FoundDevice> {
  const device = deviceRow(db, name) ?? (await byPathOrLabel(db, registry, name, path));
  if (add && 'volume' in device) registry.remember(await registry.locate({ path: device.path }));
  return {
    id: device.id,
    label: readableLabel(device.label),
    path: device.path,
    kind: device.kind,
    known: deviceRow(db, device.id) !== undefined,
  };
}

async function byPathOrLabel(
  db: Database,
  registry: DeviceRegistry,
  name: string,
  path: string,
): Promise<Candidate> {
  const rows = deviceRows(db);
  const labelled = withLabel(rows, name);
  const place = await realPathSoFar(path).catch(() => path);
  const there = await atPath(rows, registry, place).catch((error: unknown) => {
    if (labelled.length === 0) throw error;
    return [];
  });
  const both = there.filter(({ id }) => labelled.some((row) => row.id === id));
  const matches = both.length > 0 ? both : [...there, ...labelled];
  const [found, ...others] =
    matches.length > 0 ? matches : withLabel(await registry.connected(), name);
  if (!found) {
    const known = rows.map(({ label }) => `"${readableLabel(label)}"`).join(', ');
    throw new AppError(
      'not-found',
      `No device has the id or name "${name}", and ${place} is not a folder.${known && ` The known devices are ${known}.`}`,
    );
  }
  if (others.length === 0) return found;
  const choices = [found, ...others].map((each) =>
    rows.some(({ id }) => id === each.id)
      ? `${each.id} (${readableLabel(each.label)}, at ${each.path})`
      : each.path,
  );
  throw new AppError(
    'invalid-input',
    `"${name}" could mean several devices. Use one of these: ${choices.join(', ')}`,
  );
}

function withLabel(devices: readonly Candidate[], name: string): Candidate[] {
  const exact = devices.filter(({ label }) => readableLabel(label) === name);
  if (exact.length > 0) return exact;
  const key = collisionKey(name.trim());
  return devices.filter(({ label }) => collisionKey(readableLabel(label)) === key);
}

/** The device that is there now, or else those that were last seen there. */
async function atPath(
  rows: readonly DeviceRow[],
  registry: DeviceRegistry,
  place: string,
): Promise<Candidate[]> {
  const lastHere = rows.filter((row) => row.path === place);
  const found = await inspect(place, [], fs);
  if (!found) return lastHere;
  const { identity, names, isMountPoint } = found;
  const usual = lastHere.find(({ id }) => identity.state === 'valid' && id === identity.id);
  if (usual) return [usual];
  try {
    const device = await registry.locate({ path: place });
    const isKnown = rows.some(({ id }) => id === device.id);
    // A drive that is gone can leave an empty folder behind.
    const isLeftBehind = !isKnown && names.length === 0 && !isMountPoint && lastHere.length > 0;
    return isLeftBehind ? lastHere : [device];
  } catch (error) {
    if (lastHere.length === 0) throw error;
    return lastHere;
  }
}
