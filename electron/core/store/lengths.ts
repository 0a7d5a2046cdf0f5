import type { Database } from '../platform/db/database.ts';
import type { FileRow } from './files.ts';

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

/** True if the length of any episode changed. */
export function saveLength(db: Database, hash: string, seconds: number | null): boolean {
  return db.transaction(() => {
    db.run('INSERT OR REPLACE INTO audio_lengths VALUES (?, ?)', hash, seconds);
    return applyLength(db, hash);
  });
}

/** Unplayed episodes first, and the newest of those first. */
export function unmeasuredFiles(db: Database, showId?: string): FileRow[] {
  return db.all(
    `SELECT f.* FROM files f CROSS JOIN episodes e ON e.id = f.episode_id
     WHERE f.hash NOT IN (SELECT hash FROM audio_lengths) AND e.show_id = coalesce(?, e.show_id)
     ORDER BY e.played_at NOT NULL, e.published_at DESC`,
    showId ?? null,
  );
}

/** The measured length of the download that has this stored path and size, if there is one. */
export function downloadLength(db: Database, stored: string, size: number): number | null {
  const sql =
    'SELECT seconds FROM files JOIN audio_lengths USING (hash) WHERE path = ? AND size = ?';
  return db.column<number | null>(sql, stored, size)[0] ?? null;
}
