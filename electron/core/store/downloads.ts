import type { DownloadState } from '#shared/contract/downloads.ts';
import type { ErrorCode } from '#shared/errors.ts';
import type { Database } from '../platform/db/database.ts';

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

/** The downloads that go on without anyone's doing. */
export const IS_LIVE = "state IN ('queued', 'active', 'waiting')";

/** Those that wait for the downloads folder to return, and not for a time. */
export const AWAITS_FOLDER = "(state = 'waiting' AND retry_at IS NULL)";

/** Those that may run by the time that is its parameter. */
export const IS_DUE = `${IS_LIVE} AND NOT ${AWAITS_FOLDER} AND (retry_at IS NULL OR retry_at <= ?)`;

export function downloadRow(db: Database, episodeId: string): DownloadRow | undefined {
  return db.get<DownloadRow>('SELECT * FROM downloads WHERE episode_id = ?', episodeId);
}

/** SQLite gives a cancelled download's row number to the next one, so it is no identity alone. */
export const IS_SAME = 'row = @row AND episode_id = @episode_id';

export function updateDownload(
  db: Database,
  { row, episode_id }: DownloadRow,
  changes: Partial<DownloadRow>,
): void {
  const columns = Object.keys(changes).map((column) => `${column} = @${column}`);
  db.run(`UPDATE downloads SET ${columns.join(', ')} WHERE ${IS_SAME}`, {
    ...changes,
    row,
    episode_id,
  });
}
