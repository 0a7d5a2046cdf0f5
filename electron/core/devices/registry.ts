import { randomUUID } from 'node:crypto';
import path from 'node:path';
import type { Device } from '#shared/contract/devices.ts';
import { AppError } from '#shared/errors.ts';
import { realPathSoFar } from '../files/paths.ts';
import type { Services } from '../services.ts';
import { DeviceDisk } from './disk.ts';
import { readIdentity, writeIdentity } from './identity.ts';
import { checkApartFromLibrary, isMountPoint } from './placement.ts';
import { deviceRow, deviceRows } from './rows.ts';
import { VolumeDetector } from './volumes/detect.ts';
import type { Volume } from './volumes/select.ts';

/** A device that can be reached now. */
export interface Connected extends Pick<Device, 'id' | 'label' | 'path' | 'kind'> {
  volume: Volume | null;
  /** Until it has an identity file, its id is one that this library has set aside for it. */
  hasIdentity: boolean;
}

/** Finds devices, and tells them apart by the identity file on them. */
export class DeviceRegistry {
  readonly #services: Services;
  readonly #detector: VolumeDetector;
  readonly #idsSetAside = new Map<string, string>();

  constructor(services: Services) {
    this.#services = services;
    this.#detector = new VolumeDetector(services.log);
  }

  volumes(): Promise<Volume[]> {
    return this.#detector.list();
  }

  async connected(): Promise<Connected[]> {
    const volumes = await this.volumes();
    const rows = deviceRows(this.#services.db);
    const folders = rows.filter((row) => row.kind === 'folder').map((row) => row.path);
    const places = [...new Set([...volumes.map((volume) => volume.path), ...folders])];
    for (const place of this.#idsSetAside.keys()) {
      if (!places.includes(place)) this.#idsSetAside.delete(place);
    }
    const found = await Promise.all(
      places.map((place) => this.#identify(place, volumes).catch(() => null)),
    );
    const devices = new Map<string, Connected>();
    for (const device of found) {
      if (!device) continue;
      const row = rows.find(({ id }) => id === device.id);
      if (!device.volume && !row) continue;
      // A cloned card carries the same identity; the one in the usual place wins.
      if (!devices.has(device.id) || row?.path === device.path) devices.set(device.id, device);
    }
    return [...devices.values()];
  }

  /** Writes nothing. It refuses a place where a sync could do harm. */
  async locate(reference: { id: string } | { path: string }): Promise<Connected> {
    const device =
      'id' in reference
        ? await this.byId(reference.id)
        : await this.#identify(await realPathSoFar(reference.path), await this.volumes());
    await checkApartFromLibrary(this.#services, device.path);
    return device;
  }

  async byId(id: string): Promise<Connected> {
    const device = (await this.connected()).find((each) => each.id === id);
    if (device) return device;
    const label = deviceRow(this.#services.db, id)?.label ?? 'The device';
    throw new AppError('device-gone', `${label} is not plugged in.`);
  }

  /** Makes sure that the library has a row for a device, plugged in or not. */
  async know(id: string): Promise<void> {
    if (!deviceRow(this.#services.db, id)) await this.remember(await this.byId(id));
  }

  async remember(device: Connected): Promise<void> {
    const { id, label, kind, hasIdentity } = device;
    const mounted = await isMountPoint(device.path);
    this.#services.db.run(
      `INSERT INTO devices (id, label, path, kind, has_identity, is_mount_point) VALUES (?, ?, ?, ?, ?, ?)
       ON CONFLICT DO UPDATE SET path = excluded.path, kind = excluded.kind,
         has_identity = excluded.has_identity, is_mount_point = excluded.is_mount_point`,
      ...[id, label, device.path, kind, Number(hasIdentity), Number(mounted)],
    );
    this.#services.events.changed('devices.changed');
  }

  /** Puts the identity file on a device, so that it is recognised wherever it is mounted. */
  async claim(device: Connected, disk: DeviceDisk): Promise<void> {
    if (!device.hasIdentity) await writeIdentity(disk, device.id);
    await this.remember({ ...device, hasIdentity: true });
    this.#idsSetAside.delete(device.path);
  }

  async #identify(place: string, volumes: readonly Volume[]): Promise<Connected> {
    const { db } = this.#services;
    const volume = volumes.find((each) => each.path === place) ?? null;
    const identity = await readIdentity(await DeviceDisk.open(place));
    const id = identity ?? (await this.#idWithoutIdentity(place));
    return {
      id,
      label: deviceRow(db, id)?.label ?? volume?.label ?? (path.basename(place) || place),
      path: place,
      kind: volume ? 'volume' : 'folder',
      volume,
      hasIdentity: identity !== null,
    };
  }

  async #idWithoutIdentity(place: string): Promise<string> {
    const seenHere = deviceRows(this.#services.db).filter((row) => row.path === place);
    const absent = seenHere.find((row) => row.is_mount_point);
    if (absent && !(await isMountPoint(place))) {
      throw new AppError(
        'device-gone',
        `${absent.label} is not mounted at ${place}. Plug it in first.`,
      );
    }
    const id =
      seenHere.find((row) => !row.has_identity)?.id ?? this.#idsSetAside.get(place) ?? randomUUID();
    this.#idsSetAside.set(place, id);
    return id;
  }
}
