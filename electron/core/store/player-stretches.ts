import type { Database } from '../platform/db/database.ts';

/**
 * Keeps how far an episode has moved on a player, if its show has a streaming rate, so that payment
 * can be offered. Call it before the library takes the news over. Null stands for the end.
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
