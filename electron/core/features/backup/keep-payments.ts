const FIELDS = `id, batch, at, kind, state, wallet_id, show_title, episode_title, name, address, msat,
  fee_msat, message, note, payment_hash, invoice, expires_at`;

/**
 * Money that has left stays spent. Going back on the ledger would free the budget, and going back on
 * the rest would pay for the same listening twice, or at a rate that was switched off.
 */
export const KEEP_PAYMENTS = `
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
