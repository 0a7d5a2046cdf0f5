import PQueue from 'p-queue';
import type { Database } from '../../platform/db/database.ts';
import type { Services } from '../../platform/services.ts';

/** Each file is read whole, so more at once would only make the disk seek. */
const measuring = new PQueue({ concurrency: 2 });

/** The length of the content with this hash. Undefined if it has not been measured, null if it cannot be. */
export function knownLength(db: Database, hash: string): number | null | undefined {
  return db.column<number | null>('SELECT seconds FROM audio_lengths WHERE hash = ?', hash)[0];
}

/** Puts a measured length in the place of the feed's, where episodes have this content. True if any changed. */
export function applyLength(db: Database, hash: string): boolean {
  const seconds = knownLength(db, hash);
  if (!seconds) return false;
  const sql = `UPDATE episodes SET feed_seconds = iif(is_measured, feed_seconds, duration_seconds),
      duration_seconds = round(@seconds, 3), is_measured = 1
    WHERE id IN (SELECT episode_id FROM files WHERE hash = @hash)`;
  return db.run(sql, { seconds, hash }) > 0;
}

/** The real length of a file. Each content is measured once. */
export async function lengthOf(
  services: Services,
  { file, hash }: { file: string; hash: string },
  signal?: AbortSignal,
): Promise<number | null> {
  const { db, events } = services;
  async function measure(): Promise<number | null> {
    signal?.throwIfAborted();
    const { measureSeconds } = await import('../../platform/media/audio-length.ts');
    const seconds = await measureSeconds(services, file, signal);
    db.transaction(() => {
      db.run('INSERT OR REPLACE INTO audio_lengths VALUES (?, ?)', hash, seconds);
      if (applyLength(db, hash)) events.changed('library.changed');
    });
    return seconds;
  }
  const known = knownLength(db, hash);
  if (known !== undefined) return known;
  return measuring.add(async () => knownLength(db, hash) ?? measure());
}
