import { statfs } from 'node:fs/promises';
import type { Capabilities, Space } from '../device-storage.ts';
import type { Volume } from '../volumes/select.ts';
import type { Reader } from '../volumes/timed-reads.ts';

/** Linux's numbers for them. */
export const FAT = 0x4d44;
export const EXFAT = 0x2011bab0;
const FUSE = 0x65735546;
const MAX_FAT_FILE_BYTES = 2 ** 32 - 1;

export async function describeFileSystem(
  root: string,
  volume: Volume | null,
): Promise<Capabilities> {
  const stats = await statfs(root).catch(() => null);
  const onLinux = process.platform === 'linux';
  const type = volume?.fileSystem;
  const isUnknown = !onLinux && volume !== null && type === undefined;
  const isFat = type === 'fat' || (onLinux && stats?.type === FAT);
  const hasSlots = onLinux
    ? stats?.type === FAT || stats?.type === EXFAT
    : isUnknown || isFat || type === 'exfat';
  return {
    clusterBytes: stats?.bsize || 1,
    maxFileBytes: isFat ? MAX_FAT_FILE_BYTES : Infinity,
    slots: hasSlots ? 'listed' : onLinux && stats?.type === FUSE ? 'hidden' : null,
  };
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
