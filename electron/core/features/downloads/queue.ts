import type { Services } from '../../platform/services.ts';
import { AWAITS_FOLDER, IS_LIVE } from '../../store/downloads.ts';
import { episodeRow } from '../../store/episodes.ts';
import { hasFile } from '../local-files/files.ts';
import { receivedBytes } from './partial-files.ts';

/**
 * Queues the episodes that have no file on disk, and those to be fetched `again`. `added` are
 * those that were not under way already. An unknown id stops the whole change.
 */
export function enqueue(
  services: Services,
  episodeIds: readonly string[],
  again?: ReadonlySet<string>,
): { missing: string[]; added: string[] } {
  const { db } = services;
  const isDue = (id: string): boolean => again?.has(id) === true || !hasFile(services, id);
  // Disks can be slow, so most of the looking is done before the library is locked.
  const absent = [...new Set(episodeIds)].filter(isDue);
  return change(services, () => {
    const missing = absent.filter((id) => isDue(episodeRow(db, id).id));
    const added = missing.filter((id) =>
      db.run(
        `INSERT INTO downloads (episode_id, state) VALUES (?, 'queued')
         ON CONFLICT (episode_id) DO UPDATE
         SET state = 'queued', attempts = 0, error = NULL, error_code = NULL WHERE NOT ${IS_LIVE}`,
        id,
      ),
    );
    return { missing, added };
  });
}

/** An episode whose file came back with the folder was only queued because it seemed to have none. */
export function resumeAwaitingFolder(services: Services): void {
  const { db } = services;
  const waiting = db.column<string>(`SELECT episode_id FROM downloads WHERE ${AWAITS_FOLDER}`);
  const returned = waiting.filter((id) => hasFile(services, id));
  change(services, () => {
    dropDownloads(services, returned);
    db.run(
      `UPDATE downloads SET state = 'queued', error = NULL, error_code = NULL WHERE ${AWAITS_FOLDER}`,
    );
  });
}

export function pauseDownloads(services: Services, episodeIds: readonly string[]): void {
  const sql = `UPDATE downloads SET state = 'paused', retry_at = NULL, error = NULL, error_code = NULL
    WHERE episode_id = ? AND ${IS_LIVE}`;
  change(services, () => episodeIds.forEach((id) => services.db.run(sql, id)));
}

export function dropDownloads(services: Services, episodeIds: readonly string[]): void {
  const sql = 'DELETE FROM downloads WHERE episode_id = ?';
  change(services, () => episodeIds.forEach((id) => services.db.run(sql, id)));
}

/** Takes downloads back without losing what they fetched: those that have begun are paused. */
export function withdraw(services: Services, episodeIds: readonly string[]): void {
  const sql = "DELETE FROM downloads WHERE episode_id = ? AND state = 'queued'";
  change(services, () => {
    for (const id of episodeIds) if (receivedBytes(services, id) === 0) services.db.run(sql, id);
    pauseDownloads(services, episodeIds);
  });
}

function change<Value>({ db, events }: Services, work: () => Value): Value {
  events.changed('downloads.changed', 'library.changed');
  return db.transaction(work);
}
