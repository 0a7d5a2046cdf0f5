import type { Capabilities, DeviceStorage } from '../storage/device-storage.ts';
import type { DeviceFile } from './scan.ts';

const FILLER_NAME = /(^|\/)(?<twin>\._)?~pf[\da-f]{4}_*\.tmp$/i;
const MIN_NAME_LENGTH = '~pf0000.tmp'.length;
const MAX_FILLERS = 0x1000;
/** A directory is made of slots, and on exFAT an entry takes two, and one for each 15 letters. */
const SLOT_BYTES = 32;

export function isFiller({ path, size }: DeviceFile): boolean {
  const match = FILLER_NAME.exec(path);
  return match !== null && (size === 0 || match.groups?.twin !== undefined);
}

/**
 * Foreign files leave gaps between them in a directory, and a short name would drop into one that a
 * long name had passed over. This fills the gaps with empty files, and adds their paths to `fillers`.
 */
export async function plugGaps(
  storage: DeviceStorage,
  capabilities: Capabilities,
  folder: string,
  arriving: readonly string[],
  fillers: string[],
): Promise<void> {
  const stats = capabilities.slots === null ? null : await storage.stat(folder);
  if (!stats || (await storage.listInOrder(folder)).length === 0) return;
  const length = arriving.reduce(
    (least, path) => Math.min(least, path.length - path.lastIndexOf('/') - 1),
    Infinity,
  );
  const padding = '_'.repeat(Math.max(length - MIN_NAME_LENGTH, 0));
  // exfat-fuse lists in an order of its own, so there the directory's size has to say when it is full.
  const limit =
    capabilities.slots === 'hidden'
      ? stats.size / SLOT_BYTES / (2 + Math.ceil(length / 15))
      : MAX_FILLERS;
  for (let count = 0; count < Math.min(limit, MAX_FILLERS); count += 1) {
    // In capitals a short name takes a single slot, so no gap is too small for it.
    const name = `~pf${count.toString(16).padStart(4, '0')}${padding}.tmp`.toUpperCase();
    const path = folder === '' ? name : `${folder}/${name}`;
    await storage.create(path, new Uint8Array());
    fillers.push(path);
    if (capabilities.slots !== 'listed') continue;
    // macOS may put the filler's twin behind it.
    const last = (await storage.listInOrder(folder)).findLast((each) => !each.startsWith('._'));
    if (last?.toUpperCase() === name) return;
  }
}
