import type { ValidInputOf } from '#shared/contract/index.ts';
import type { PlaylistSize } from '#shared/contract/playlists.ts';
import { AppError } from '#shared/errors.ts';
import type { Database } from '../platform/db/database.ts';
import { listEpisodeIds } from './episode-list.ts';
import { episodeSql, sqlLimit } from './episode-query.ts';
import { requireEpisodes } from './episodes.ts';
import { playlistById } from './playlists.ts';

export interface Reversible {
  changed: number;
  revert: () => void;
}

type Addition = ValidInputOf<'playlists.add'>;

const GIVEN_ENTRIES =
  'playlist_id = @playlistId AND episode_id IN (SELECT value FROM json_each(@ids))';

function requireManual(db: Database, playlistId: string): void {
  const { name, rule } = playlistById(db, playlistId);
  if (rule) throw new AppError('invalid-input', `"${name}" follows a rule. Edit the rule instead.`);
}

/** Reverting puts each episode back in its place, or out of the playlist if it had none. */
export function removeEntries(
  db: Database,
  playlistId: string,
  episodeIds: readonly string[],
): Reversible {
  const these = { playlistId, ids: JSON.stringify(episodeIds) };
  const taken = db.all(`DELETE FROM playlist_episodes WHERE ${GIVEN_ENTRIES} RETURNING *`, these);
  return {
    changed: taken.length,
    revert() {
      db.run(`DELETE FROM playlist_episodes WHERE ${GIVEN_ENTRIES}`, these);
      for (const entry of taken)
        db.run(
          `INSERT INTO playlist_episodes SELECT p.id, e.id, @place FROM playlists p, episodes e
           WHERE p.id = @playlist_id AND e.id = @episode_id`,
          entry,
        );
    },
  };
}

/** Frees `count` consecutive places, and returns the first. */
function makeRoom(db: Database, { playlistId, at }: Addition, count: number): number {
  const place = (what: string): number =>
    db.column<number | null>(
      `SELECT ${what} FROM playlist_episodes WHERE playlist_id = ?`,
      playlistId,
    )[0] ?? 0;
  if (at === 'first') return place('min(place)') - count;
  if (at === 'last') return place('max(place)') + 1;
  const [neighbour] = db.column<number>(
    'SELECT place FROM playlist_episodes WHERE playlist_id = ? AND episode_id = ?',
    ...[playlistId, 'before' in at ? at.before : at.after],
  );
  if (neighbour === undefined)
    throw new AppError('not-found', 'The neighbouring episode is no longer in the playlist.');
  const start = 'before' in at ? neighbour : neighbour + 1;
  db.run(
    'UPDATE playlist_episodes SET place = place + ? WHERE playlist_id = ? AND place >= ?',
    ...[count, playlistId, start],
  );
  return start;
}

/** Takes back `makeRoom`, if the room is empty again, so that earlier changes revert to the right places. */
function closeGap(db: Database, playlistId: string, start: number, count: number): void {
  const gap = { playlistId, start, count };
  const after = 'playlist_id = @playlistId AND place >= @start';
  if (db.get(`SELECT 1 FROM playlist_episodes WHERE ${after} AND place < @start + @count`, gap))
    return;
  db.run(`UPDATE playlist_episodes SET place = place - @count WHERE ${after}`, gap);
}

export function addEpisodes(db: Database, addition: Addition): Reversible {
  const { playlistId } = addition;
  const ids = [...new Set(addition.episodeIds)];
  requireManual(db, playlistId);
  requireEpisodes(db, ids);
  const start = makeRoom(db, addition, ids.length);
  const { revert } = removeEntries(db, playlistId, ids);
  const changed = db.run(
    'INSERT INTO playlist_episodes SELECT ?, value, ? + key FROM json_each(?)',
    ...[playlistId, start, JSON.stringify(ids)],
  );
  return {
    changed,
    revert() {
      revert();
      if (typeof addition.at === 'object') closeGap(db, playlistId, start, ids.length);
    },
  };
}

export function removeEpisodes(db: Database, input: ValidInputOf<'playlists.remove'>): Reversible {
  requireManual(db, input.playlistId);
  return removeEntries(db, input.playlistId, input.episodeIds);
}

export function nudgeEpisodes(db: Database, input: ValidInputOf<'playlists.nudge'>): Reversible {
  const { playlistId, direction } = input;
  requireManual(db, playlistId);
  const listed = playlistEpisodeIds(db, playlistId);
  const chosen = new Set(input.episodeIds);
  const isChosen = (id: string): boolean => chosen.has(id);
  const before = listed[listed.findIndex(isChosen) - 1];
  const after = listed[listed.findLastIndex(isChosen) + 1];
  const up: Addition['at'] = before === undefined ? 'first' : { before };
  const down: Addition['at'] = after === undefined ? 'last' : { after };
  const episodeIds = listed.filter(isChosen);
  return addEpisodes(db, { playlistId, episodeIds, at: direction === 'up' ? up : down });
}

/** In playing order. Empty for a playlist that is gone. */
export function playlistEpisodeIds(db: Database, playlistId: string): string[] {
  const exists = db.get('SELECT 1 FROM playlists WHERE id = ?', playlistId);
  return exists ? listEpisodeIds(db, { playlistId }) : [];
}

export function playlistSize(db: Database, playlistId: string): PlaylistSize {
  const { from, order, values, maxCount } = episodeSql(db, { playlistId });
  const cut = maxCount === Infinity ? '' : `ORDER BY ${order} LIMIT ${sqlLimit(maxCount)}`;
  return db.get(
    `SELECT count(*) AS count, total(duration_seconds) AS seconds
     FROM (SELECT e.duration_seconds ${from} ${cut})`,
    values,
  ) as PlaylistSize;
}
