import { Database } from '../platform/db/database.ts';

/**
 * Copies into a backup what must stay as it is now: where the audio files are, and the
 * streaming rates, so that nothing is paid at a rate that was switched off since.
 * `mergeExtras` gets the backup as `main` and the library as `present`.
 */
export function mergeLocalState(
  staged: string,
  present: string,
  mergeExtras: (db: Database) => void,
): void {
  const db = new Database(staged);
  try {
    db.run('ATTACH ? AS present', present);
    db.open().exec(`
      DELETE FROM main.downloads;
      DELETE FROM main.old_copies;
      DELETE FROM main.marked_folder;
      INSERT INTO main.marked_folder SELECT * FROM present.marked_folder;
      DELETE FROM main.files WHERE path IN (
        SELECT path FROM present.files p WHERE p.hash != main.files.hash);
      INSERT OR REPLACE INTO main.files
        SELECT * FROM present.files WHERE episode_id IN (SELECT id FROM main.episodes);
      INSERT OR REPLACE INTO main.episode_upkeep
        SELECT * FROM present.episode_upkeep WHERE episode_id IN (SELECT id FROM main.episodes);
      UPDATE main.episodes SET deleted_at = NULL, tidied_at = NULL
        WHERE id IN (SELECT episode_id FROM main.files);
      DELETE FROM main.player_stretches;
      DELETE FROM main.stream_rates WHERE show_id IN (SELECT id FROM present.shows);
      INSERT INTO main.stream_rates
        SELECT * FROM present.stream_rates WHERE show_id IN (SELECT id FROM main.shows);
      INSERT INTO main.upkeep_hold VALUES (datetime());`);
    mergeExtras(db);
  } finally {
    db.close();
  }
}

/** Folder names and episode ids become parts of paths, so a backup's must not lead elsewhere. */
export function hasUnsafeNames(db: Database): boolean {
  const sql = String.raw`SELECT 1 FROM shows WHERE folder GLOB '*[/\]*' OR folder = '..'
  UNION SELECT 1 FROM episodes WHERE id GLOB '*[/\]*'`;
  return db.get(sql) !== undefined;
}
