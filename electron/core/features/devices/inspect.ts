import path from 'node:path';
import type { DeviceProblem } from '#shared/contract/devices.ts';
import { ifPresent, systemCode } from '../../platform/failure.ts';
import type { Space } from '../../storage/device-storage.ts';
import { spaceOf } from '../../storage/folder/file-system.ts';
import type { Volume } from '../../storage/volumes/select.ts';
import type { Reader } from '../../storage/volumes/timed-reads.ts';
import { isFolder, readIdentity, type Identity } from './identity.ts';
import { DAMAGED_IDENTITY, problemOf } from './problems.ts';

/** What is at a path now, before it is matched with a known device. */
export interface Inspection {
  path: string;
  volume: Volume | null;
  identity: Identity | { state: 'unreadable' };
  problem: DeviceProblem | null;
  /** Null if the drive did not say. */
  isMountPoint: boolean | null;
  space: Space | null;
  /** The files and folders at its top. */
  names: string[];
}

/** Null if there is no such folder. It writes nothing, and a failure becomes the `problem`. */
export async function inspect(
  root: string,
  volumes: readonly Volume[],
  reader: Reader,
): Promise<Inspection | null> {
  const found: Inspection = {
    path: root,
    volume: volumes.find((volume) => volume.path === root) ?? null,
    identity: { state: 'unreadable' },
    problem: null,
    isMountPoint: null,
    space: null,
    names: [],
  };
  try {
    const stats = await ifPresent(reader.stat(root));
    if (!stats || !isFolder(stats)) return null;
    const parent = path.dirname(root);
    found.isMountPoint = parent === root || stats.dev !== (await reader.stat(parent)).dev;
    found.space = await spaceOf(root, reader);
    found.names = await reader.readdir(root);
    found.identity = await readIdentity(root, reader);
    if (found.identity.state === 'damaged') found.problem = DAMAGED_IDENTITY;
  } catch (error) {
    const code = systemCode(error);
    // An empty card slot keeps its letter on Windows, and Node has no name for its "not ready".
    const isEmptySlot = code === 'UNKNOWN' && found.isMountPoint === null;
    if (code === 'ENOENT' || isEmptySlot) return null;
    found.problem = problemOf(error, process.platform);
  }
  return found;
}
