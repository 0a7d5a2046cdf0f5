import { collisionKey } from '#shared/naming/safe-name.ts';
import type { WorkerPool } from '../platform/jobs/worker-pool.ts';
import type { DeviceStorage } from '../storage/device-storage.ts';
import { ancestorsOf } from '../storage/paths.ts';
import { placesOf, type ManifestEntry } from './manifest.ts';
import type { HeldFile } from './model.ts';
import type { DeviceFile } from './scan.ts';

/** FAT stores local time, so a change of time zone shifts every file by quarter hours. */
const ZONE_STEP_MS = 15 * 60_000;
const MAX_ZONE_GAP_MS = 26 * 3_600_000;

export interface Inspector {
  storage: DeviceStorage;
  workers: WorkerPool;
  /** The owner's own file with this content, if it has one. */
  originalOf: (entry: ManifestEntry) => string | null;
  signal?: AbortSignal;
}

export type Likeness = 'same' | 'grown' | 'cut-short' | 'other';

/** Reads the whole file, to tell whether it is still the one that was written. */
export async function compareContent(
  { storage, workers, originalOf, signal }: Inspector,
  { path, size }: Pick<DeviceFile, 'path' | 'size'>,
  written: ManifestEntry,
): Promise<Likeness> {
  const found = await storage.fingerprint(path, { limit: written.size }, signal);
  if (found.size === written.size) {
    if (found.hash !== written.hash) return 'other';
    return size > written.size ? 'grown' : 'same';
  }
  const file = originalOf(written);
  const start =
    file === null
      ? null
      : await workers
          .run('fingerprint', { file, limit: found.size }, signal)
          .catch(() => signal?.throwIfAborted());
  // The original makes a cut-off copy certain, unless it has changed since the copy was made.
  if (start && written.marks.startsWith(start.marks))
    return start.hash === found.hash ? 'cut-short' : 'other';
  const provable = found.size === 0 || found.marks !== '';
  return provable && written.marks.startsWith(found.marks) ? 'cut-short' : 'other';
}

/** Size and time are trusted to keep or rename a file. Removing or replacing one takes a full read. */
function looksUntouched(file: DeviceFile, entry: ManifestEntry): boolean {
  // In the middle of a swap, two files of one size and time may be in each other's place.
  if (entry.modifiedMs === null || entry.movingTo) return false;
  const shift = Math.abs(file.modifiedMs - entry.modifiedMs);
  const sameTime = shift % ZONE_STEP_MS === 0 && shift <= MAX_ZONE_GAP_MS;
  return sameTime && file.size === (entry.grownTo ?? entry.size);
}

export interface Recognition {
  held: HeldFile[];
  /** Files under one of our names that hold something else now. */
  replaced: Set<DeviceFile>;
  /** Entries whose file could not be read. They stay in the manifest for another try. */
  unreachable: ManifestEntry[];
}

/** Finds the file of each entry, wherever a sync that was cut off may have left it. */
export async function recogniseFiles(
  inspector: Inspector,
  entries: readonly ManifestEntry[],
  files: readonly DeviceFile[],
): Promise<Recognition> {
  const exact = new Map(files.map((file) => [file.path, file]));
  const loose = new Map(files.map((file) => [collisionKey(file.path), file]));
  const at = (path: string): DeviceFile | undefined =>
    exact.get(path) ?? loose.get(collisionKey(path));
  const matches: HeldFile[] = [];
  const replaced = new Set<DeviceFile>();
  const unreadable = new Set<ManifestEntry>();

  for (const entry of entries) {
    for (const place of placesOf(entry)) {
      const file = at(place);
      if (file?.kind !== 'file') {
        const way = [...ancestorsOf(place), place];
        if (way.some((path) => at(path)?.kind === 'unreadable')) unreadable.add(entry);
        continue;
      }
      const likeness = await likenessOf(inspector, file, entry);
      if (likeness === null) unreadable.add(entry);
      else if (likeness === 'other') replaced.add(file);
      else matches.push({ entry, file, likeness });
    }
  }

  const taken = new Set<DeviceFile | ManifestEntry>();
  const held: HeldFile[] = [];
  const exactFirst = matches.toSorted(
    (a, b) => Number(b.likeness === 'same') - Number(a.likeness === 'same'),
  );
  for (const match of exactFirst) {
    // Where a move is a copy and a removal, one that was cut off leaves two files, and both are ours.
    const isSecondCopy = match.entry.movingTo !== undefined && match.likeness !== 'grown';
    if (taken.has(match.file) || (taken.has(match.entry) && !isSecondCopy)) continue;
    taken.add(match.file).add(match.entry);
    held.push(match);
  }
  return { held, replaced, unreachable: [...unreadable].filter((entry) => !taken.has(entry)) };
}

/** Null if the file cannot be read. */
async function likenessOf(
  inspector: Inspector,
  file: DeviceFile,
  entry: ManifestEntry,
): Promise<Likeness | null> {
  if (looksUntouched(file, entry)) return file.size === entry.size ? 'same' : 'grown';
  try {
    return await compareContent(inspector, file, entry);
  } catch {
    inspector.signal?.throwIfAborted();
    await inspector.storage.checkPresent();
    return null;
  }
}

/** The entry for a file as it was just found, with any intent settled. */
export function settledEntry({ entry, file, likeness }: HeldFile): ManifestEntry {
  return {
    ...entry,
    path: file.path,
    modifiedMs: likeness === 'cut-short' ? null : file.modifiedMs,
    grownTo: likeness === 'grown' ? file.size : undefined,
    pending: undefined,
    movingTo: undefined,
  };
}
