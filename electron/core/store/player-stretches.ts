import { AppError } from '#shared/errors.ts';
import type { Database } from '../platform/db/database.ts';
import { showRow } from './shows.ts';

/**
 * Records how far an episode was played on a device, if its show has a streaming rate, so that
 * payment can be offered. Call this before the episode's position is updated. Null means the end.
 */
export function notePlayerStretch(db: Database, episodeId: string, toSeconds: number | null): void {
  db.run(
    `INSERT INTO player_stretches (show_id, episode_id, from_seconds, to_seconds)
     SELECT show_id, id, coalesce(position_seconds, 0), coalesce(@toSeconds, duration_seconds)
     FROM episodes JOIN stream_rates USING (show_id)
     WHERE id = @episodeId AND played_at IS NULL
       AND coalesce(@toSeconds, duration_seconds) > coalesce(position_seconds, 0)`,
    { episodeId, toSeconds },
  );
}

export function rateOf(db: Database, showId: string): number {
  const sql = 'SELECT sats_per_minute FROM stream_rates WHERE show_id = ?';
  return db.column<number>(sql, showId)[0] ?? 0;
}

/** A rate of zero also drops whatever is waiting to be paid. */
export function setRate(db: Database, showId: string, satsPerMinute: number): void {
  showRow(db, showId);
  if (satsPerMinute === 0) db.run('DELETE FROM stream_rates WHERE show_id = ?', showId);
  else {
    const sql =
      'INSERT INTO stream_rates VALUES (?, ?) ON CONFLICT DO UPDATE SET sats_per_minute = ?';
    db.run(sql, showId, satsPerMinute, satsPerMinute);
  }
}

/** An episode's stretches, each cut off at `maxSeconds`. */
export function stretchesOf(
  db: Database,
  episodeId: string,
  maxSeconds: number,
): { row: number; from: number; to: number }[] {
  return db.all(
    'SELECT row, from_seconds AS "from", min(to_seconds, ?) AS "to" FROM player_stretches WHERE episode_id = ?',
    ...[maxSeconds, episodeId],
  );
}

/** Of subscribed shows, latest first. */
export function episodesWithStretches(db: Database): string[] {
  return db.column(
    `SELECT episode_id FROM player_stretches JOIN shows ON id = show_id WHERE subscribed
     GROUP BY episode_id ORDER BY max(row) DESC`,
  );
}

/** Call this in the transaction that records the payment, so that an offer is paid once at most. */
export function takeStretches(db: Database, rows: readonly number[]): void {
  for (const row of rows) {
    if (db.run('DELETE FROM player_stretches WHERE row = ?', row) === 0)
      throw new AppError('plan-changed', 'This has been paid or declined already.');
  }
}

export function deleteStretches(db: Database, episodeId: string): void {
  db.run('DELETE FROM player_stretches WHERE episode_id = ?', episodeId);
}
