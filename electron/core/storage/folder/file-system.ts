import { statfs } from 'node:fs/promises';
import type { Capabilities, Space } from '../device-storage.ts';
import { ask, powerShell } from '../volumes/run.ts';
import type { Volume } from '../volumes/select.ts';
import type { Reader } from '../volumes/timed-reads.ts';

/** Linux's numbers for them. */
export const FAT = 0x4d44;
export const EXFAT = 0x2011bab0;
const FUSE = 0x65735546;
const MAX_FAT_FILE_BYTES = 2 ** 32 - 1;

/** For a volume of unknown type, `largestFile` spares asking about a limit that nothing comes near. */
export async function describeFileSystem(
  { path, volume }: { path: string; volume: Volume | null },
  largestFile: number,
): Promise<Capabilities> {
  const stats = await statfs(path).catch(() => null);
  const onLinux = process.platform === 'linux';
  const type = volume?.fileSystem;
  const isUnknown = !onLinux && volume !== null && type === undefined;
  const isFat =
    type === 'fat' ||
    (onLinux && stats?.type === FAT) ||
    (isUnknown && largestFile > MAX_FAT_FILE_BYTES / 2 && (await saysFat(path)));
  const hasSlots = onLinux
    ? stats?.type === FAT || stats?.type === EXFAT
    : isUnknown || isFat || type === 'exfat';
  return {
    clusterBytes: stats?.bsize || 1,
    maxFileBytes: isFat ? MAX_FAT_FILE_BYTES : Infinity,
    slots: hasSlots ? 'listed' : onLinux && stats?.type === FUSE ? 'hidden' : null,
  };
}

async function saysFat(path: string): Promise<boolean> {
  const script = '[IO.DriveInfo]::new($env:PODFERRY_VOLUME).DriveFormat';
  const answer =
    process.platform === 'win32'
      ? ask(...powerShell(script, { PODFERRY_VOLUME: path }))
      : ask('diskutil', ['info', path]);
  return /^FAT(32)?$|Personality:\s*MS-DOS/m.test(await answer.catch(() => ''));
}

/** Null where the file system does not tell. */
export async function spaceOf(
  root: string,
  reader: Pick<Reader, 'statfs'> = { statfs },
): Promise<Space | null> {
  const stats = await reader.statfs(root).catch(() => null);
  if (!stats?.blocks) return null;
  return { totalBytes: stats.blocks * stats.bsize, freeBytes: stats.bavail * stats.bsize };
}
