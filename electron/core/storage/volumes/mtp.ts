import path from 'node:path';
import type { Mount } from './mount-table.ts';
import type { Volume } from './select.ts';
import { timedReader } from './timed-reads.ts';

const PREFIX = 'mtp:host=';

const namesIn = (folder: string): Promise<string[]> =>
  timedReader(folder)
    .readdir(folder)
    .catch(() => []);

/** GVFS shows each MTP player as a folder of its own mount. Listing that asks nothing of the player. */
export async function mtpPlayers(mounts: readonly Mount[]): Promise<string[]> {
  const roots = mounts.filter(({ type }) => type === 'fuse.gvfsd-fuse').map((mount) => mount.path);
  const found = await Promise.all(
    roots.map(async (root) => (await namesIn(root)).map((name) => path.join(root, name))),
  );
  return found.flat().filter((folder) => path.basename(folder).startsWith(PREFIX));
}

/** A player's memory and its card are a volume each. */
export async function mtpVolumes(player: string): Promise<Volume[]> {
  const host = path.basename(player).slice(PREFIX.length);
  return (await namesIn(player)).map((storage) => ({
    path: path.join(player, storage),
    label: `${host.replaceAll('_', ' ')} (${storage})`,
    source: `mtp://${host}/`,
  }));
}
