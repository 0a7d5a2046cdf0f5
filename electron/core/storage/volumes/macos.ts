import { z } from 'zod';
import { parsePlist } from './plist.ts';
import { ask } from './run.ts';
import { isSystemPath, type Drive } from './select.ts';

const text = z.string().optional();
const flag = z.boolean().default(false);
const partSchema = z.object({ DeviceIdentifier: z.string(), MountPoint: text });
const parts = z.array(partSchema).default([]);
const listSchema = z.object({
  AllDisksAndPartitions: z.array(
    partSchema.extend({ Partitions: parts, APFSVolumes: parts, APFSPhysicalStores: parts }),
  ),
});
const infoSchema = z.object({
  BusProtocol: text,
  Internal: flag,
  Ejectable: flag,
  RemovableMedia: flag,
  FilesystemType: text,
  VolumeName: text,
  VolumeUUID: text,
});

const diskutil = async (verb: string, ...words: string[]): Promise<unknown> =>
  parsePlist(await ask('diskutil', [verb, '-plist', ...words]));

/** It lists every disk, since `external` leaves out a card in a Mac's own slot. */
export async function macosDrives(): Promise<Drive[]> {
  const disks = listSchema.parse(await diskutil('list')).AllDisksAndPartitions;
  const mounted = disks.flatMap((disk) => {
    // An APFS container is listed as a disk of its own, beside the one that it is on.
    const physical = (disk.APFSPhysicalStores[0] ?? disk).DeviceIdentifier.replace(/(s\d+)+$/, '');
    // Many players have no partition table, so the disk itself is mounted.
    return [disk, ...disk.Partitions, ...disk.APFSVolumes].flatMap(
      ({ DeviceIdentifier: id, MountPoint: path }) => (path ? { id, path, physical } : []),
    );
  });
  const system = new Set(mounted.filter(({ path }) => isSystemPath(path)).map((it) => it.physical));
  const others = mounted.filter(({ physical }) => !system.has(physical));
  // One that has gone meanwhile does not hide the rest.
  const drives = await Promise.allSettled(others.map(({ id, path }) => describe(id, path)));
  return drives.flatMap((drive) => (drive.status === 'fulfilled' ? drive.value : []));
}

async function describe(id: string, path: string): Promise<Drive> {
  const info = infoSchema.parse(await diskutil('info', id));
  return {
    isSystem: info.Internal && !info.RemovableMedia,
    isRemovable: info.RemovableMedia || info.Ejectable,
    isVirtual: info.BusProtocol === 'Disk Image',
    isUSB: info.BusProtocol === 'USB',
    isCard: info.BusProtocol === 'Secure Digital',
    mountpoints: [
      { path, label: info.VolumeName, fileSystem: info.FilesystemType, serial: info.VolumeUUID },
    ],
  };
}
