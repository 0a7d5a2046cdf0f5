import type { Download, DownloadState } from '#shared/contract/downloads.ts';
import type { ErrorCode } from '#shared/errors.ts';
import type { Database } from '../../platform/db/database.ts';
import { assignments } from '../assignments.ts';

export interface DownloadRow {
  row: number;
  episode_id: string;
  state: DownloadState;
  attempts: number;
  retry_at: string | null;
  error: string | null;
  error_code: ErrorCode | null;
  validator: string | null;
  total_bytes: number | null;
  source: string | null;
  placing: string | null;
  served: string | null;
}

export type ListedDownload = Omit<Download, 'receivedBytes' | 'bytesPerSecond'>;
export type DownloadSize = Pick<Download, 'episodeId' | 'totalBytes'>;

const TOTAL_BYTES = 'coalesce(d.total_bytes, nullif(e.enclosure_length, 0)) AS totalBytes';

/** Downloads that continue without the user doing anything. */
const IS_LIVE = "state IN ('queued', 'active', 'waiting')";

/** Downloads that wait for the downloads folder to return, instead of for a retry time. */
const AWAITS_FOLDER = "(state = 'waiting' AND retry_at IS NULL)";

/** Downloads that may run by a given time, which is the parameter. */
const IS_DUE = `${IS_LIVE} AND NOT ${AWAITS_FOLDER} AND (retry_at IS NULL OR retry_at <= ?)`;

export function find(db: Database, episodeId: string): DownloadRow | undefined {
  return db.get<DownloadRow>('SELECT * FROM downloads WHERE episode_id = ?', episodeId);
}

/** SQLite gives a cancelled download's row number to the next one, so the episode must match too. */
const IS_SAME = 'row = @row AND episode_id = @episode_id';

export function update(
  db: Database,
  { row, episode_id }: DownloadRow,
  changes: Partial<DownloadRow>,
): void {
  const sql = `UPDATE downloads SET ${assignments(changes)} WHERE ${IS_SAME}`;
  db.run(sql, { ...changes, row, episode_id });
}

const SELECTIONS = {
  all: '1',
  notFailed: "state != 'failed'",
  awaitingFolder: AWAITS_FOLDER,
  runnable: `${IS_LIVE} AND NOT ${AWAITS_FOLDER}`,
};

export function episodeIds(db: Database, which: keyof typeof SELECTIONS): string[] {
  return db.column(`SELECT episode_id FROM downloads WHERE ${SELECTIONS[which]}`);
}

/** In the order in which they should start. */
export function dueEpisodeIds(db: Database, byMs: number): string[] {
  const sql = `SELECT episode_id FROM downloads WHERE ${IS_DUE} ORDER BY state != 'active', row`;
  return db.column(sql, new Date(byMs).toISOString());
}

export function count(db: Database): number {
  return db.column<number>('SELECT count(*) FROM downloads')[0] ?? 0;
}

export function isLive(db: Database, episodeId: string): boolean {
  return (
    db.get(`SELECT 1 FROM downloads WHERE episode_id = ? AND ${IS_LIVE}`, episodeId) !== undefined
  );
}

export function list(db: Database): ListedDownload[] {
  return db.all(
    `SELECT e.id AS episodeId, e.title, s.id AS podcastId, s.title AS podcastTitle,
       d.state, d.error, d.retry_at AS retryAt, ${TOTAL_BYTES}
     FROM downloads d JOIN episodes e ON e.id = d.episode_id JOIN shows s ON s.id = e.show_id
     ORDER BY d.state != 'active', d.row`,
  );
}

export function activeSizes(db: Database): DownloadSize[] {
  return db.all(
    `SELECT e.id AS episodeId, ${TOTAL_BYTES}
     FROM downloads d JOIN episodes e ON e.id = d.episode_id WHERE d.state = 'active'`,
  );
}

/** False if the download was under way already. */
export function add(db: Database, episodeId: string): boolean {
  const sql = `INSERT INTO downloads (episode_id, state) VALUES (?, 'queued')
    ON CONFLICT (episode_id) DO UPDATE
    SET state = 'queued', attempts = 0, error = NULL, error_code = NULL WHERE NOT ${IS_LIVE}`;
  return db.run(sql, episodeId) > 0;
}

/** Undefined if the download is no longer due. */
export function activate(db: Database, episodeId: string): DownloadRow | undefined {
  return db.get<DownloadRow>(
    `UPDATE downloads SET state = 'active', retry_at = NULL, error = NULL, error_code = NULL
     WHERE episode_id = ? AND ${IS_DUE} RETURNING *`,
    ...[episodeId, new Date().toISOString()],
  );
}

export function pause(db: Database, episodeId: string): void {
  const sql = `UPDATE downloads SET state = 'paused', retry_at = NULL, error = NULL, error_code = NULL
    WHERE episode_id = ? AND ${IS_LIVE}`;
  db.run(sql, episodeId);
}

export function resumeAwaitingFolder(db: Database): void {
  db.run(
    `UPDATE downloads SET state = 'queued', error = NULL, error_code = NULL WHERE ${AWAITS_FOLDER}`,
  );
}

export function remove(db: Database, episodeId: string): void {
  db.run('DELETE FROM downloads WHERE episode_id = ?', episodeId);
}

/** False if the download was cancelled meanwhile. */
export function complete(db: Database, { row, episode_id }: DownloadRow): boolean {
  return db.run(`DELETE FROM downloads WHERE ${IS_SAME}`, { row, episode_id }) > 0;
}
