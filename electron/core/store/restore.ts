import { Database } from '../platform/db/database.ts';

const FIELDS = `id, batch, at, kind, state, wallet_id, show_title, episode_title, name, address, msat,
  fee_msat, message, note, payment_hash, invoice, expires_at`;

/**
 * Payments are never rolled back. An older ledger would free the budget again. Older stream tables
 * would pay for the same listening twice, or at a rate that the user has since switched off.
 */
const KEEP_PAYMENTS = `
  DELETE FROM main.payments WHERE id IN (SELECT id FROM present.payments);
  INSERT OR REPLACE INTO main.payments (${FIELDS}) SELECT ${FIELDS} FROM present.payments ORDER BY row;
  DELETE FROM main.wallet;
  INSERT INTO main.wallet SELECT * FROM present.wallet;
  DELETE FROM main.stream_heard;
  DELETE FROM main.stream_owed;
  DELETE FROM main.player_stretches;
  DELETE FROM main.stream_rates WHERE show_id IN (SELECT id FROM present.shows);
  INSERT INTO main.stream_rates
    SELECT * FROM present.stream_rates WHERE show_id IN (SELECT id FROM main.shows);`;

/** Copies into a backup what must stay as it is now: payments, and where the audio files are. */
export function mergeLocalState(staged: string, present: string): void {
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
      INSERT INTO main.upkeep_hold VALUES (datetime());`);
    db.open().exec(KEEP_PAYMENTS);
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
