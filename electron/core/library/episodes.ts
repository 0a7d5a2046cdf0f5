import type { Episode, EpisodeDetail, EpisodeFilter, Page } from '#shared/contract/library.ts';
import type { Services } from '../services.ts';
import { artAddress } from './art-address.ts';
import { absolutePath } from './files.ts';
import { episodeRow, notesOf, showRow, type EpisodeRow } from './rows.ts';
import { searchExpression } from './search-index.ts';

export interface EpisodeQuery {
  showId?: string;
  filter: EpisodeFilter;
  search?: string;
}

interface ListedRow extends EpisodeRow {
  show_title: string;
  path: string | null;
  size: number | null;
  state: Episode['download'];
  devices: string;
}

const FILTERS: Record<EpisodeFilter, string> = {
  all: 'TRUE',
  unplayed: 'e.played_at IS NULL',
  downloaded: 'e.id IN (SELECT episode_id FROM files)',
  'on-device': 'e.id IN (SELECT episode_id FROM device_contents)',
};

export const NEWEST_FIRST = 'e.published_at DESC, e.position DESC';

const SELECT_LISTED = `
  SELECT e.*, s.title AS show_title, f.path, f.size, d.state, (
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

function matching({ showId, filter, search }: EpisodeQuery): { from: string; values: string[] } {
  const conditions = [
    'e.show_id NOT IN (SELECT id FROM shows WHERE NOT subscribed)',
    FILTERS[filter],
  ];
  const values: string[] = [];
  if (showId !== undefined) {
    conditions.push('e.show_id = ?');
    values.push(showId);
  }
  if (search?.trim()) {
    conditions.push('e.row IN (SELECT rowid FROM episode_search WHERE episode_search MATCH ?)');
    values.push(searchExpression(search));
  }
  return { from: `FROM episodes e WHERE ${conditions.join(' AND ')}`, values };
}

export function listEpisodes(
  { db, config }: Services,
  query: EpisodeQuery & { offset: number; limit?: number },
): Page<Episode> {
  const { from, values } = matching(query);
  const page = `SELECT e.row ${from} ORDER BY ${NEWEST_FIRST} LIMIT ? OFFSET ?`;
  const rows = db.all<ListedRow>(
    `${SELECT_LISTED} WHERE e.row IN (${page}) ORDER BY ${NEWEST_FIRST}`,
    ...[...values, query.limit ?? -1, query.offset],
  );
  const folder = config.downloadFolder;
  const [total = 0] = db.column<number>(`SELECT count(*) ${from}`, ...values);
  return { items: rows.map((row) => toEpisode(row, folder)), total };
}

export function listEpisodeIds({ db }: Services, query: EpisodeQuery): string[] {
  const { from, values } = matching(query);
  return db.column(`SELECT e.id ${from} ORDER BY ${NEWEST_FIRST}`, ...values);
}

export async function episodeDetail({ db, config }: Services, id: string): Promise<EpisodeDetail> {
  const { notesToHtml } = await import('../text/notes.ts');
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
