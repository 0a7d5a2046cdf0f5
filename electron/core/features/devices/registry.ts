import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs/promises';
import path from 'node:path';
import type { Device } from '#shared/contract/devices.ts';
import { AppError } from '#shared/errors.ts';
import { toFailure } from '../../platform/failure.ts';
import { isInside, realPathSoFar } from '../../platform/files/paths.ts';
import type { Uses } from '../../platform/services.ts';
import type { DeviceStorage } from '../../storage/device-storage.ts';
import { FolderStorage } from '../../storage/folder/folder-storage.ts';
import { VolumeDetector } from '../../storage/volumes/detect.ts';
import { timedReader } from '../../storage/volumes/timed-reads.ts';
import { deviceRow, deviceRows, saveDevice } from '../../store/devices/devices.ts';
import { writeIdentity } from './identity.ts';
import { inspect, type Inspection } from './inspect.ts';
import { readableLabel } from './label.ts';
import { matchRow } from './match.ts';
import { checkApartFromLibrary } from './placement.ts';
import { problemError } from './problems.ts';

/** A device that is plugged in. Until it has an identity file, its id is this library's choice. */
export interface Connected extends Inspection, Pick<Device, 'id' | 'label' | 'kind'> {
  /** Whether it should have a manifest. */
  wasSynced: boolean;
}

/** Finds devices, and tells them apart by the identity file on them. */
export class DeviceRegistry {
  readonly detector: VolumeDetector;
  readonly #services: Uses<'home' | 'db' | 'config' | 'events' | 'workers'>;
  readonly #newIds = new Map<string, { id: string; serial: string | undefined }>();
  #problems = '';
  #writes = 0;
  #writing: Promise<unknown> = Promise.resolve();

  constructor(services: Uses<'home' | 'db' | 'config' | 'events' | 'workers' | 'log'>) {
    this.#services = services;
    this.detector = new VolumeDetector(services.log);
  }

  /** Whether any device could not be read when they were last listed. */
  get hasUnreadable(): boolean {
    return this.#problems !== '';
  }

  async connected(): Promise<Connected[]> {
    const writes = this.#writes;
    const found = await this.#inspectAll();
    // A stick that got its identity file meanwhile would be taken for a new one.
    if (writes !== this.#writes) return this.connected();
    const rows = deviceRows(this.#services.db);
    for (const place of this.#newIds.keys()) {
      if (!found.some((each) => each.path === place)) this.#newIds.delete(place);
    }
    const taken = idsIn(found);
    const devices = new Map<string, Connected>();
    for (const each of found) {
      if (this.#unmountedAt(each)) continue;
      const device = this.#identify(each, taken);
      const row = rows.find(({ id }) => id === device.id);
      if (!device.volume && !row) continue;
      taken.add(device.id);
      // A cloned card carries the same identity; the one in the usual place wins.
      if (!devices.has(device.id) || row?.path === device.path) devices.set(device.id, device);
    }
    this.#announceProblems([...devices.values()]);
    return [...devices.values()];
  }

  /** Writes nothing. It refuses a device that cannot be read, or where a sync could do harm. */
  async locate(reference: { id: string } | { path: string }): Promise<Connected> {
    const device =
      'id' in reference ? await this.byId(reference.id) : await this.#byPath(reference.path);
    if (device.problem && device.identity.state === 'unreadable')
      throw problemError(device.label, device.problem);
    await checkApartFromLibrary(this.#services, device.path);
    return device;
  }

  async byId(id: string): Promise<Connected> {
    const device = (await this.connected()).find((each) => each.id === id);
    if (device) return device;
    const label = deviceRow(this.#services.db, id)?.label ?? 'The device';
    throw new AppError('device-gone', `${label} is not plugged in.`);
  }

  open({ path: root, volume }: Connected): Promise<DeviceStorage> {
    return FolderStorage.open(this.#services.workers, root, volume);
  }

  /** Stores the device in the library, and writes nothing to it. */
  remember(device: Connected): void {
    const { id, label, path: place, kind, identity, isMountPoint, volume } = device;
    saveDevice(this.#services.db, {
      id,
      label,
      path: place,
      kind,
      has_identity: Number(identity.state === 'valid'),
      is_mount_point: Number(isMountPoint),
      serial: volume?.serial ?? null,
    });
    this.#services.events.changed('devices.changed');
  }

  /** Puts the identity file on a device, so that it is recognised wherever it is mounted. */
  async beginSync(device: Connected, storage: DeviceStorage): Promise<void> {
    const { identity } = device;
    if (identity.state === 'valid' && identity.synced) this.remember(device);
    else await this.#write(device, storage, true);
  }

  /** Writes the identity file if it is missing or damaged. */
  async ensureIdentity(device: Connected): Promise<void> {
    if (device.identity.state === 'valid') this.remember(device);
    else await this.#write(device, await this.open(device), device.wasSynced);
  }

  /** Call before storing a setting: makes sure that it will find its device again after a replug. */
  async ensureRecognisable(id: string): Promise<void> {
    const row = deviceRow(this.#services.db, id);
    if (row?.has_identity) return;
    const device = await this.locate({ id }).catch((error: unknown) => {
      if (!row) throw error;
    });
    if (!device) return;
    const volumes = await this.detector.list();
    // A plain folder stays where it is, so its path is enough.
    if (!device.isMountPoint && !volumes.some((volume) => isInside(device.path, volume.path)))
      return;
    try {
      await this.ensureIdentity(device);
    } catch (error) {
      // A write-protected or full stick is known by its serial number instead.
      if (device.volume && !device.volume.serial) {
        const message = `Podferry could not write to ${device.label}, so it could not recognise it later. Switch off its write protection or free some space, and try again. ${toFailure(error).message}`;
        throw new AppError('disk', message);
      }
      this.remember(device);
    }
  }

  async #write(device: Connected, storage: DeviceStorage, synced: boolean): Promise<void> {
    // Two settings can arrive at once, and only one of them can make the folder.
    const write = (): Promise<void> => writeIdentity(storage, device.id, synced);
    await (this.#writing = this.#writing.then(write, write));
    this.remember({ ...device, identity: { state: 'valid', id: device.id, synced } });
    this.#newIds.delete(device.path);
    this.#writes++;
  }

  async #inspectAll(): Promise<Inspection[]> {
    const volumes = await this.detector.list();
    const folders = deviceRows(this.#services.db).filter((row) => row.kind === 'folder');
    const places = new Set([...volumes, ...folders].map((each) => each.path));
    const found = await Promise.all(
      Array.from(places, (place) => inspect(place, volumes, timedReader(place))),
    );
    return found.filter((each) => each !== null);
  }

  /** The user named this path, so it gets all the time that it needs. */
  async #byPath(given: string): Promise<Connected> {
    const place = await realPathSoFar(given);
    const found = await inspect(place, await this.detector.list(), fs);
    if (!found)
      throw new AppError('device-gone', `${place} is not a folder. Is the device plugged in?`);
    const absent = this.#unmountedAt(found);
    if (absent !== undefined)
      throw new AppError('device-gone', `${absent} is not mounted at ${place}. Plug it in first.`);
    const isBroken = found.identity.state === 'empty' || found.identity.state === 'damaged';
    return this.#identify(found, idsIn(isBroken ? await this.#inspectAll() : []));
  }

  /** The label of the device whose empty mount point this is. */
  #unmountedAt({ path: place, identity, isMountPoint }: Inspection): string | undefined {
    if (identity.state === 'valid' || isMountPoint !== false) return undefined;
    return deviceRows(this.#services.db).find((row) => row.path === place && row.is_mount_point)
      ?.label;
  }

  #identify(found: Inspection, taken: ReadonlySet<string>): Connected {
    const { db } = this.#services;
    const { identity, volume } = found;
    const absent = deviceRows(db).filter(({ id }) => !taken.has(id));
    const id =
      identity.state === 'valid'
        ? identity.id
        : (matchRow(found, absent)?.id ?? this.#newId(found));
    const row = deviceRow(db, id);
    return {
      ...found,
      id,
      label: readableLabel(
        row?.label ?? volume?.label ?? (path.basename(found.path) || found.path),
      ),
      kind: volume ? 'volume' : 'folder',
      wasSynced: identity.state === 'valid' ? identity.synced : Boolean(row?.synced_at),
    };
  }

  /** The same id for as long as the same stick stays in its place. */
  #newId({ path: place, volume }: Inspection): string {
    const earlier = this.#newIds.get(place);
    if (earlier && earlier.serial === volume?.serial && !deviceRow(this.#services.db, earlier.id))
      return earlier.id;
    const id = randomUUID();
    this.#newIds.set(place, { id, serial: volume?.serial });
    return id;
  }

  #announceProblems(devices: readonly Connected[]): void {
    const problems = devices
      .filter(({ identity }) => identity.state === 'unreadable')
      .map(({ id, problem }) => `${id} ${problem?.code}`)
      .join();
    if (problems !== this.#problems) this.#services.events.changed('devices.changed');
    this.#problems = problems;
  }
}

function idsIn(found: readonly Inspection[]): Set<string> {
  return new Set(found.flatMap(({ identity }) => (identity.state === 'valid' ? identity.id : [])));
}
