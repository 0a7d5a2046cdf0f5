import { userDisk } from '../../platform/files/user-disk.ts';
import { repeat } from '../../platform/jobs/background.ts';
import type { Uses } from '../../platform/services.ts';
import { absolutePath, type FileRow } from '../../store/files.ts';
import { unmeasuredFiles } from '../../store/lengths.ts';
import { lengthOf } from './lengths.ts';

type Needs = Uses<'home' | 'db' | 'config' | 'events' | 'workers' | 'log'>;
const REST_MS = 5000;
/** A file that is missing now may be on a disk that comes back. */
const RETRY_MS = 600_000;

/** The length of a recorded file. Null if it is missing, changed or unreadable just now. */
export async function lengthOfRecorded(
  services: Uses<'home' | 'db' | 'config' | 'events' | 'workers'>,
  { path, hash, size }: FileRow,
  signal?: AbortSignal,
): Promise<number | null> {
  const file = absolutePath(services.config.downloadFolder, path);
  try {
    return (await userDisk.stat(file)).size === size
      ? await lengthOf(services, { file, hash }, signal)
      : null;
  } catch {
    signal?.throwIfAborted();
    return null;
  }
}

/** Measures the downloads that an earlier version or a backup left unmeasured, newest first. */
export async function measureFiles(
  services: Uses<'home' | 'db' | 'config' | 'events' | 'workers'>,
  { showId, maxSeconds = Infinity }: { showId?: string; maxSeconds?: number },
  signal: AbortSignal,
): Promise<void> {
  const stopAt = performance.now() + maxSeconds * 1000;
  for (const row of unmeasuredFiles(services.db, showId)) {
    if (performance.now() > stopAt) return;
    await lengthOfRecorded(services, row, signal);
  }
}

/** Returns a function that stops it. */
export function measureInBackground(services: Needs): () => Promise<void> {
  let triedAt = -Infinity;
  return repeat(
    { name: 'Measuring downloads', restMs: REST_MS, log: services.log },
    async (signal) => {
      if (performance.now() - triedAt < RETRY_MS) return;
      triedAt = performance.now();
      await measureFiles(services, {}, signal);
    },
  );
}
