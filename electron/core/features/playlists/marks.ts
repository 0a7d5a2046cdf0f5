import type { ValidInputOf } from '#shared/contract/index.ts';
import type { EpisodeChange } from '#shared/contract/playlists.ts';
import { QUEUE_ID } from '#shared/playlist-rule.ts';
import type { Database } from '../../platform/db/database.ts';
import { refuseUnknownEpisodes } from '../../store/episodes.ts';
import { takeOut, type Reversible } from '../../store/playlist-entries.ts';

const CHANGES: Record<EpisodeChange, { column: string; to: string; where: string }> = {
  played: { column: 'played_at', to: '@now', where: 'played_at IS NULL' },
  unplayed: { column: 'played_at', to: 'NULL', where: 'played_at NOT NULL' },
  favourite: { column: 'favourite', to: '1', where: 'NOT favourite' },
  unfavourite: { column: 'favourite', to: '0', where: 'favourite' },
  dismiss: { column: 'dismissed', to: '1', where: 'is_new AND NOT dismissed' },
};

/** Reverting brings back the very values, so history keeps its dates and the queue its order. */
export function changeEpisodes(
  db: Database,
  { episodeIds, change }: ValidInputOf<'episodes.change'>,
): Reversible {
  refuseUnknownEpisodes(db, episodeIds);
  const { column, to, where } = CHANGES[change];
  const these = `${where} AND id IN (SELECT value FROM json_each(@ids))`;
  const values = { ids: JSON.stringify(episodeIds), now: new Date().toISOString() };
  const before = db.all(`SELECT id, ${column} AS value FROM episodes WHERE ${these}`, values);
  const queued = db.column<string>(
    'SELECT episode_id FROM playlist_episodes WHERE playlist_id = ? AND episode_id IN (SELECT value FROM json_each(?))',
    ...[QUEUE_ID, change === 'played' ? values.ids : '[]'],
  );
  const queue = takeOut(db, QUEUE_ID, queued);
  db.run(`UPDATE episodes SET ${column} = ${to} WHERE ${these}`, values);
  return {
    changed: before.length,
    revert() {
      for (const row of before)
        db.run(`UPDATE episodes SET ${column} = @value WHERE id = @id`, row);
      queue.revert();
    },
  };
}
