import { collisionKey } from '#shared/naming/safe-name.ts';
import type { Capabilities, DeviceStorage, Space } from '../storage/device-storage.ts';
import { ancestorsOf } from '../storage/paths.ts';

export interface DeviceFile {
  path: string;
  /** `other` is a link or a special file. Neither it nor an unreadable folder is ever entered. */
  kind: 'file' | 'other' | 'unreadable';
  size: number;
  modifiedMs: number;
}

export interface Listing {
  files: DeviceFile[];
  folders: string[];
  capabilities: Capabilities;
  space: Space | null;
}

/** Lists the device's root, and everything in the named folders, in any case. An empty name is the root's. */
export async function scanDevice(
  storage: DeviceStorage,
  folders: readonly string[],
): Promise<Listing> {
  const whole = new Set(folders.map(collisionKey));
  const onTheWay = new Set([...whole].flatMap(ancestorsOf));
  const isEntered = (key: string): boolean =>
    onTheWay.has(key) || ['', ...ancestorsOf(key), key].some((folder) => whole.has(folder));
  const [capabilities, space] = await Promise.all([storage.capabilities(), storage.space()]);
  const listing: Listing = { files: [], folders: [], capabilities, space };

  async function visit(path: string): Promise<void> {
    try {
      const stats = await storage.stat(path);
      if (!stats) return;
      if (stats.kind !== 'folder')
        return void listing.files.push({ ...stats, path, kind: stats.kind });
      const names = isEntered(collisionKey(path)) ? await storage.list(path) : [];
      listing.folders.push(path);
      await Promise.all(names.map((name) => visit(`${path}/${name}`)));
    } catch {
      listing.files.push({ path, kind: 'unreadable', size: 0, modifiedMs: 0 });
    }
  }

  await Promise.all((await storage.list('')).map(visit));
  // A volume that went away half-way would otherwise look emptied.
  await storage.checkPresent();
  listing.files.sort(byPath);
  listing.folders.sort();
  return listing;
}

export function byPath(a: { path: string }, b: { path: string }): number {
  return a.path < b.path ? -1 : Number(a.path > b.path);
}
