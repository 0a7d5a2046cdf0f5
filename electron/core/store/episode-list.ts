import type { Episode, EpisodeQuery, Page } from '#shared/contract/library.ts';
import { QUEUE_ID } from '#shared/playlist-rule.ts';
import type { Database } from '../platform/db/database.ts';
import { CURRENT_PINS } from './devices/current-pins.ts';
import { episodeSql, IN_INBOX, sqlLimit } from './episode-query.ts';
import type { EpisodeRow } from './episodes.ts';

/** An episode with all that a list shows about it. */
export interface ListedRow extends EpisodeRow {
  show_title: string;
  path: string | null;
  size: number | null;
  state: Episode['download'];
  devices: string;
  queued: number;
  in_inbox: number;
}

const SELECT_LISTED = `
  SELECT e.*, s.title AS show_title, f.path, f.size, d.state, (${IN_INBOX}) AS in_inbox,
  EXISTS (SELECT 1 FROM playlist_episodes WHERE playlist_id = '${QUEUE_ID}' AND episode_id = e.id) AS queued, (
    SELECT json_group_array(json_array(id, label, pinned, kept, present)) FROM (
      SELECT v.id, v.label,
        EXISTS (SELECT 1 FROM ${CURRENT_PINS} WHERE episode_id = e.id AND device_id = v.id) AS pinned,
        EXISTS (SELECT 1 FROM episode_pins WHERE episode_id = e.id AND device_id = v.id AND NOT until_played) AS kept,
        EXISTS (SELECT 1 FROM device_contents WHERE episode_id = e.id AND device_id = v.id) AS present
      FROM devices v
    ) WHERE pinned OR present
  ) AS devices
  FROM episodes e
  JOIN shows s ON s.id = e.show_id
  LEFT JOIN files f ON f.episode_id = e.id
  LEFT JOIN downloads d ON d.episode_id = e.id`;

export function listEpisodeIds(db: Database, query: EpisodeQuery): string[] {
  const { from, order, values, maxCount } = episodeSql(db, query);
  const limit = sqlLimit(maxCount);
  return db.column(`SELECT e.id ${from} ORDER BY ${order} LIMIT @limit`, { ...values, limit });
}

export function page(
  db: Database,
  query: EpisodeQuery & { offset: number; limit?: number },
): Page<ListedRow> {
  const { from, order, values, maxCount, count } = episodeSql(db, query);
  const { offset, limit = Infinity } = query;
  const sql = `SELECT e.row ${from} ORDER BY ${order} LIMIT @limit OFFSET @offset`;
  const pageSize = sqlLimit(Math.min(limit, maxCount - offset));
  const rows = db.column<number>(sql, { ...values, offset, limit: pageSize });
  const items = rows.flatMap((row) => db.all<ListedRow>(`${SELECT_LISTED} WHERE e.row = ?`, row));
  if (items.length < limit && (items.length > 0 || offset === 0))
    return { items, total: offset + items.length };
  const counted = maxCount === Infinity ? from : `FROM (SELECT 1 ${from} LIMIT @maxCount)`;
  const countSql = count ?? `SELECT count(*) ${counted}`;
  const [total = 0] = db.column<number>(countSql, { ...values, maxCount });
  return { items, total: Math.min(total, maxCount) };
}

export function byId(db: Database, id: string): ListedRow {
  return db.get(`${SELECT_LISTED} WHERE e.id = ?`, id) as ListedRow;
}

/** Those that the library has, in no order. */
export function byIds(db: Database, ids: Iterable<string>): ListedRow[] {
  const sql = `${SELECT_LISTED} WHERE e.id IN (SELECT value FROM json_each(?))`;
  return db.all(sql, JSON.stringify([...ids]));
}
