import type { FetchedVersion } from '#shared/contract/downloads.ts';
import type { Database } from '../../platform/db/database.ts';

export function chosenKey(db: Database, episodeId: string): string | null {
  const sql = 'SELECT chosen FROM episode_versions WHERE episode_id = ?';
  return db.column<string | null>(sql, episodeId)[0] ?? null;
}

export function saveChosenKey(db: Database, episodeId: string, key: string | null): void {
  db.run(
    `INSERT INTO episode_versions (episode_id, chosen) VALUES (?, ?)
     ON CONFLICT DO UPDATE SET chosen = excluded.chosen`,
    ...[episodeId, key],
  );
}

/** The version that the episode's present file was downloaded from, if that is known. */
export function fetchedVersion(db: Database, episodeId: string): FetchedVersion | null {
  const [fetched = 'null'] = db.column<string>(
    `SELECT fetched FROM episode_versions JOIN files USING (episode_id)
     WHERE episode_id = ? AND fetched_hash = hash`,
    episodeId,
  );
  return JSON.parse(fetched) as FetchedVersion | null;
}

/** `hash` is that of the stored file, so that the integrity result is never shown for another file. */
export function recordFetched(
  db: Database,
  episodeId: string,
  fetched: FetchedVersion,
  hash: string,
): void {
  db.run(
    `INSERT INTO episode_versions (episode_id, fetched, fetched_hash) VALUES (?, ?, ?)
     ON CONFLICT DO UPDATE SET fetched = excluded.fetched, fetched_hash = excluded.fetched_hash`,
    ...[episodeId, JSON.stringify(fetched), hash],
  );
}
