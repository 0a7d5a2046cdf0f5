import type { ValidInputOf } from '#shared/contract/index.ts';
import type { EpisodeChange } from '#shared/contract/playlists.ts';
import { AppError } from '#shared/errors.ts';
import { QUEUE_ID } from '#shared/playlist-rule.ts';
import type { ImportedEpisode } from '../../formats/other-apps/model.ts';
import type { Database } from '../../platform/db/database.ts';
import { AWAITS_PLAYING } from '../devices/current-pins.ts';
import { requireEpisodes } from '../episodes.ts';
import { addEpisodes, removeEntries, type Reversible } from '../playlist-entries.ts';

const CHANGES: Record<EpisodeChange, { column: string; to: string; where: string }> = {
  played: { column: 'played_at', to: '@now', where: AWAITS_PLAYING },
  unplayed: { column: 'played_at', to: 'NULL', where: 'played_at NOT NULL' },
  favourite: { column: 'favourite', to: '1', where: 'NOT favourite' },
  unfavourite: { column: 'favourite', to: '0', where: 'favourite' },
  dismiss: { column: 'dismissed', to: '1', where: 'is_new AND NOT dismissed' },
};

/** Reverting restores the exact values, so history keeps its dates and the queue its order. */
export function changeEpisodes(
  db: Database,
  { episodeIds, change }: ValidInputOf<'episodes.change'>,
): Reversible {
  requireEpisodes(db, episodeIds);
  const { column, to, where } = CHANGES[change];
  const these = `${where} AND id IN (SELECT value FROM json_each(@ids))`;
  const values = { ids: JSON.stringify(episodeIds), now: new Date().toISOString() };
  const before = db.all(`SELECT id, ${column} AS value FROM episodes WHERE ${these}`, values);
  const queued = db.column<string>(
    'SELECT episode_id FROM playlist_episodes WHERE playlist_id = ? AND episode_id IN (SELECT value FROM json_each(?))',
    ...[QUEUE_ID, change === 'played' ? values.ids : '[]'],
  );
  const queue = removeEntries(db, QUEUE_ID, queued);
  if (change === 'unplayed')
    db.run(`UPDATE episodes SET unplayed_position_at = position_at WHERE ${these}`, values);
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

export function setPosition(db: Database, episodeId: string, seconds: number | null): void {
  const sql = 'UPDATE episodes SET position_seconds = ?, position_at = ? WHERE id = ?';
  if (db.run(sql, seconds, new Date().toISOString(), episodeId) === 0)
    throw new AppError('not-found', `There is no episode with the id "${episodeId}".`);
}

/** Those of the episodes that have audio, in the given order. */
export function withAudio(
  db: Database,
  episodeIds: readonly string[],
): { id: string; played: number }[] {
  return db.all(
    `SELECT e.id, e.played_at NOT NULL AS played FROM json_each(?) given CROSS JOIN episodes e ON e.id = given.value
     WHERE e.enclosure_url NOT NULL OR e.id IN (SELECT episode_id FROM files) ORDER BY given.key`,
    JSON.stringify(episodeIds),
  );
}

/** The unfinished episode that was heard last. */
export function lastStartedId(db: Database): string | undefined {
  return db.column<string>(
    `SELECT e.id FROM episodes e CROSS JOIN shows s ON s.id = e.show_id
     WHERE position_seconds > 0 AND played_at IS NULL AND subscribed
     ORDER BY position_at DESC LIMIT 1`,
  )[0];
}

/** True where the position is unset, or is still the one that the last import gave. */
const TAKES_POSITION = `@positionSeconds NOT NULL
  AND (position_seconds IS NULL OR position_seconds = imported ->> 1)`;
/** `imported` lists the four values that the last import gave. A fifth means that it was queued. */
const WAS_QUEUED = "'$[4]'";

/** Only adds to what the library knows, so a second import undoes nothing that was marked here since. */
export function applyImported(
  db: Database,
  id: string,
  { played, playedAt, positionSeconds, favourite, deleted, file }: ImportedEpisode,
): void {
  const now = new Date().toISOString();
  db.run(
    `UPDATE episodes SET imported = @state, played_at = coalesce(played_at, @playedAt), favourite = max(favourite, @favourite),
       position_at = iif(${TAKES_POSITION}, @heardAt, position_at),
       position_seconds = iif(${TAKES_POSITION}, @positionSeconds, position_seconds),
       deleted_at = iif(@deleted AND id NOT IN (SELECT episode_id FROM files)
         AND id NOT IN (SELECT episode_id FROM device_contents), @now, deleted_at)
     WHERE id = @id AND json_remove(imported, ${WAS_QUEUED}) IS NOT @state`,
    {
      id,
      now,
      positionSeconds,
      // An old date would let the clean-up delete a started download as soon as it is copied.
      heardAt: file === null ? (playedAt ?? now) : now,
      playedAt: played ? (playedAt ?? now) : null,
      favourite: Number(favourite),
      deleted: Number(deleted),
      state: JSON.stringify([played, positionSeconds, favourite, deleted]),
    },
  );
}

/** Appends to the queue in order. A second import does not put back what has left the queue since. */
export function queueImported(
  db: Database,
  episodes: readonly { episodeId: string; played: boolean }[],
): void {
  const episodeIds = episodes.flatMap(({ episodeId, played }) =>
    db.column<string>(
      `UPDATE episodes SET imported = json_set(imported, ${WAS_QUEUED}, 1)
       WHERE id = ? AND imported ->> ${WAS_QUEUED} IS NULL AND (played_at IS NULL OR ?) RETURNING id`,
      ...[episodeId, Number(played)],
    ),
  );
  const sql = 'SELECT episode_id FROM playlist_episodes WHERE playlist_id = ?';
  const present = new Set(db.column<string>(sql, QUEUE_ID));
  const added = episodeIds.filter((id) => !present.has(id));
  if (added.length > 0) addEpisodes(db, { playlistId: QUEUE_ID, episodeIds: added, at: 'last' });
}
