import type { Database } from '../../platform/db/database.ts';

const FIELDS = `id, batch, at, kind, state, wallet_id, show_title, episode_title, name, address, msat,
  fee_msat, message, note, payment_hash, invoice, expires_at`;

/**
 * Restoring a backup never rolls payments back. An older ledger would free the budget again, and
 * older stream tables would pay for the same listening twice.
 */
export function keepPayments(db: Database): void {
  db.open().exec(`
    DELETE FROM main.payments WHERE id IN (SELECT id FROM present.payments);
    INSERT OR REPLACE INTO main.payments (${FIELDS}) SELECT ${FIELDS} FROM present.payments ORDER BY row;
    DELETE FROM main.wallet;
    INSERT INTO main.wallet SELECT * FROM present.wallet;
    DELETE FROM main.stream_heard;
    DELETE FROM main.stream_owed;`);
}
