import PQueue from 'p-queue';
import type { Uses } from '../../platform/services.ts';
import { knownLength, saveLength } from '../../store/lengths.ts';

/** Each file is read whole, so more at once would only make the disk seek. */
const measuring = new PQueue({ concurrency: 2 });

/** The real length of a file. Each content is measured once. */
export async function lengthOf(
  services: Uses<'home' | 'db' | 'config' | 'events' | 'workers'>,
  { file, hash }: { file: string; hash: string },
  signal?: AbortSignal,
): Promise<number | null> {
  const { db, events } = services;
  async function measure(): Promise<number | null> {
    signal?.throwIfAborted();
    const { measureSeconds } = await import('../../platform/media/audio-length.ts');
    const seconds = await measureSeconds(services, file, signal);
    if (saveLength(db, hash, seconds)) events.changed('library.changed');
    return seconds;
  }
  const known = knownLength(db, hash);
  if (known !== undefined) return known;
  return measuring.add(async () => knownLength(db, hash) ?? measure());
}
