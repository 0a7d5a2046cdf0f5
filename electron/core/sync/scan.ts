import { collisionKey } from '#shared/naming/safe-name.ts';
import type { DeviceDisk } from '../devices/disk.ts';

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
}

/** Lists the device's root, and everything below the named top folders, in any case. */
export async function scanDevice(disk: DeviceDisk, topFolders: Iterable<string>): Promise<Listing> {
  const wanted = new Set(Array.from(topFolders, collisionKey));
  const listing: Listing = { files: [], folders: [] };

  async function visit(path: string): Promise<void> {
    try {
      const stats = await disk.stat(path);
      if (!stats) return;
      if (!stats.isDirectory()) {
        const kind = stats.isFile() ? 'file' : 'other';
        listing.files.push({ path, kind, size: stats.size, modifiedMs: stats.mtimeMs });
        return;
      }
      const names =
        path.includes('/') || wanted.has(collisionKey(path)) ? await disk.names(path) : [];
      listing.folders.push(path);
      await Promise.all(names.map((name) => visit(`${path}/${name}`)));
    } catch {
      listing.files.push({ path, kind: 'unreadable', size: 0, modifiedMs: 0 });
    }
  }

  await Promise.all((await disk.names('')).map(visit));
  // A volume that went away half-way would otherwise look emptied.
  await disk.checkPresent();
  listing.files.sort(byPath);
  listing.folders.sort();
  return listing;
}

export function byPath(a: { path: string }, b: { path: string }): number {
  return a.path < b.path ? -1 : Number(a.path > b.path);
}
