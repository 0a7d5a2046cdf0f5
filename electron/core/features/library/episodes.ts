import type { Episode, EpisodeDetail, EpisodeQuery, Page } from '#shared/contract/library.ts';
import { QUEUE_ID } from '#shared/playlist-rule.ts';
import type { Database } from '../../platform/db/database.ts';
import type { Services } from '../../platform/services.ts';
import { episodeSql, IN_INBOX, NEWEST_FIRST, sqlLimit } from '../../store/episode-query.ts';
import { absolutePath } from '../../store/files.ts';
import { episodeRow, notesOf, showRow, type EpisodeRow } from '../../store/rows.ts';
import { artAddress } from './art-address.ts';

export { NEWEST_FIRST } from '../../store/episode-query.ts';

interface ListedRow extends EpisodeRow {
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
    SELECT json_group_array(json_array(id, label, pinned, present)) FROM (
      SELECT v.id, v.label,
        EXISTS (SELECT 1 FROM episode_pins WHERE episode_id = e.id AND device_id = v.id) AS pinned,
        EXISTS (SELECT 1 FROM device_contents WHERE episode_id = e.id AND device_id = v.id) AS present
      FROM devices v
    ) WHERE pinned OR present
  ) AS devices
  FROM episodes e
  JOIN shows s ON s.id = e.show_id
  LEFT JOIN files f ON f.episode_id = e.id
  LEFT JOIN downloads d ON d.episode_id = e.id`;

export function listEpisodes(
  { db, config }: Services,
  query: EpisodeQuery & { offset: number; limit?: number },
): Page<Episode> {
  const { from, order, values, most, count } = episodeSql(db, query);
  const { offset, limit = Infinity } = query;
  const page = db.column<number>(
    `SELECT e.row ${from} ORDER BY ${order} LIMIT @limit OFFSET @offset`,
    {
      ...values,
      offset,
      limit: sqlLimit(Math.min(limit, most - offset)),
    },
  );
  const folder = config.downloadFolder;
  const items = page
    .flatMap((row) => db.all<ListedRow>(`${SELECT_LISTED} WHERE e.row = ?`, row))
    .map((row) => toEpisode(row, folder));
  if (items.length < limit && (items.length > 0 || offset === 0))
    return { items, total: offset + items.length };
  const counted = most === Infinity ? from : `FROM (SELECT 1 ${from} LIMIT @most)`;
  const [total = 0] = db.column<number>(count ?? `SELECT count(*) ${counted}`, { ...values, most });
  return { items, total: Math.min(total, most) };
}

export function listEpisodeIds({ db }: Pick<Services, 'db'>, query: EpisodeQuery): string[] {
  const { from, order, values, most } = episodeSql(db, query);
  const limit = sqlLimit(most);
  return db.column(`SELECT e.id ${from} ORDER BY ${order} LIMIT @limit`, { ...values, limit });
}

export function refuseUnknownEpisodes(db: Database, ids: readonly string[]): void {
  const [unknown] = db.column<string>(
    'SELECT value FROM json_each(?) WHERE value NOT IN (SELECT id FROM episodes) LIMIT 1',
    JSON.stringify(ids),
  );
  if (unknown !== undefined) episodeRow(db, unknown);
}

export async function episodeDetail({ db, config }: Services, id: string): Promise<EpisodeDetail> {
  const { notesToHtml } = await import('../../platform/text/notes.ts');
  const show = showRow(db, episodeRow(db, id).show_id);
  const [row] = db.all<ListedRow>(`${SELECT_LISTED} WHERE e.id = ?`, id) as [ListedRow];
  const notes = notesOf(db, row);
  return {
    ...toEpisode(row, config.downloadFolder),
    notes: notes === null ? null : notesToHtml(notes),
    link: row.link,
    art: artAddress('episode', id, row.image_url) ?? artAddress('show', show.id, show.image_url),
    author: row.author ?? show.author,
    season: row.season,
    number: row.number,
  };
}

/** An unknown id stops the whole change. */
export function markEpisodes(
  { db, events }: Services,
  ids: readonly string[],
  played: boolean,
): void {
  const now = new Date().toISOString();
  db.transaction(() => {
    for (const id of ids) {
      const since = episodeRow(db, id).played_at ?? now;
      db.run('UPDATE episodes SET played_at = ? WHERE id = ?', played ? since : null, id);
      // The trigger misses an episode that was queued to be heard again.
      if (played)
        db.run(
          'DELETE FROM playlist_episodes WHERE playlist_id = ? AND episode_id = ?',
          QUEUE_ID,
          id,
        );
    }
  });
  events.changed('library.changed');
}

function toEpisode(row: ListedRow, downloadFolder: string): Episode {
  const devices = JSON.parse(row.devices) as [string, string, number, number][];
  return {
    id: row.id,
    podcastId: row.show_id,
    podcastTitle: row.show_title,
    guid: row.guid,
    title: row.title,
    publishedAt: row.published_at,
    enclosureUrl: row.enclosure_url,
    durationSeconds: row.duration_seconds,
    played: row.played_at !== null,
    favourite: row.favourite === 1,
    queued: row.queued === 1,
    inInbox: row.in_inbox === 1,
    heardAt: row.played_at ?? row.position_at,
    positionSeconds: row.position_seconds,
    file: row.path === null ? null : absolutePath(downloadFolder, row.path),
    sizeBytes: row.size ?? row.enclosure_length,
    download: row.state,
    devices: devices.map(([id, label, pinned, present]) => ({
      id,
      label,
      pinned: pinned === 1,
      present: present === 1,
    })),
  };
}
