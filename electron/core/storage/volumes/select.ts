import type { Mount } from './mount-table.ts';

export interface VolumeDetails {
  label?: string | null;
  /** In a `Volume`, `fat` for every kind of FAT but `exfat`, or else the system's name in lower case. */
  fileSystem?: string;
  /** The number that formatting gave it. */
  serial?: string;
}

export interface Volume extends VolumeDetails {
  path: string;
  /** Null where the system did not say. */
  label: string | null;
  /** Such as /dev/sdb1 or an mtp: address, on Linux. */
  source: string | null;
}

/** The part of drivelist's answer that is used. The answers of the system's tools take this shape too. */
export interface Drive {
  isSystem: boolean;
  isRemovable: boolean;
  isVirtual: boolean | null;
  isUSB: boolean | null;
  isCard: boolean | null;
  mountpoints: (VolumeDetails & { path: string })[];
}

const SYSTEM_PATH = /^(\/|\/(boot|efi|home|usr|var|System)(\/.*)?|\[SWAP\])$/;
const MEDIA_FOLDER = /^\/(media|run\/media|mnt)(\/|$)/;
const PLAYER_TYPES = new Set(['vfat', 'msdos', 'exfat', 'fuseblk', 'fuse.exfat']);

export const isSystemPath = (path: string): boolean => SYSTEM_PATH.test(path);

/** A Raspberry Pi boots from a removable card, so the flag alone is not enough. */
function isSystemDisk(drive: Drive): boolean {
  return drive.isSystem || drive.mountpoints.some(({ path }) => isSystemPath(path));
}

function isPluggable(drive: Drive): boolean {
  return !drive.isVirtual && (drive.isRemovable || drive.isUSB === true || drive.isCard === true);
}

/** What could be a player: the removable drives' volumes, and FAT mounts on no listed drive. */
export function selectVolumes(drives: readonly Drive[], mounts: readonly Mount[]): Volume[] {
  const sourceOf = (path: string): string | null =>
    mounts.find((mount) => mount.path === path)?.source ?? null;
  const systemPaths = [
    ...drives.filter(isSystemDisk).flatMap((drive) => drive.mountpoints),
    ...mounts.filter((mount) => isSystemPath(mount.path)),
  ].map(({ path }) => path);
  const system = new Set([...systemPaths, ...systemPaths.flatMap((path) => sourceOf(path) ?? [])]);

  const volumes = new Map<string, Volume>();
  const found: Drive['mountpoints'] = [
    ...mounts.filter(({ path, type }) => MEDIA_FOLDER.test(path) && PLAYER_TYPES.has(type)),
    ...drives.filter(isPluggable).flatMap((drive) => drive.mountpoints),
  ];
  for (const { path, label } of found) {
    const source = sourceOf(path);
    if (system.has(path) || system.has(source ?? path)) continue;
    volumes.set(path, { path, label: label || null, source });
  }
  return [...volumes.values()];
}
