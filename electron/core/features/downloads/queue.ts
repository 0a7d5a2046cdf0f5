import type { Uses } from '../../platform/services.ts';
import * as queue from '../../store/downloads/queue.ts';
import { episodeRow } from '../../store/episodes.ts';
import { findMissing } from '../local-files/files.ts';
import { receivedBytes } from './partial-files.ts';

type Needs = Uses<'home' | 'db' | 'config' | 'events'>;

/**
 * Queues the episodes that have no file on disk, and the episodes in `again`. `added` leaves out
 * downloads that were under way already. An unknown id stops the whole change.
 */
export async function enqueue(
  services: Uses<'db' | 'config' | 'events'>,
  episodeIds: readonly string[],
  again?: ReadonlySet<string>,
): Promise<{ missing: string[]; added: string[] }> {
  const { db } = services;
  const unique = [...new Set(episodeIds)];
  const isMissing = await findMissing(services, unique);
  return change(services, () => {
    const missing = unique
      .filter((id) => again?.has(id) === true || isMissing(id))
      .map((id) => episodeRow(db, id).id);
    const added = missing.filter((id) => queue.add(db, id));
    return { missing, added };
  });
}

/** An episode whose file came back with the folder was only queued because it seemed to have none. */
export async function resumeAwaitingFolder(services: Needs): Promise<void> {
  const { db } = services;
  const waiting = queue.episodeIds(db, 'awaitingFolder');
  const isMissing = await findMissing(services, waiting);
  change(services, () => {
    const returned = waiting.filter((id) => !isMissing(id));
    dropDownloads(services, returned);
    queue.resumeAwaitingFolder(db);
  });
}

export function pauseDownloads(services: Needs, episodeIds: readonly string[]): void {
  change(services, () => episodeIds.forEach((id) => queue.pause(services.db, id)));
}

export function dropDownloads(services: Needs, episodeIds: readonly string[]): void {
  change(services, () => episodeIds.forEach((id) => queue.remove(services.db, id)));
}

/** Removes downloads that have not begun, and pauses the others so that their bytes are kept. */
export function withdraw(services: Needs, episodeIds: readonly string[]): void {
  const { db } = services;
  change(services, () => {
    for (const id of episodeIds)
      if (queue.find(db, id)?.state === 'queued' && receivedBytes(services, id) === 0)
        queue.remove(db, id);
    pauseDownloads(services, episodeIds);
  });
}

function change<Value>({ db, events }: Uses<'db' | 'events'>, work: () => Value): Value {
  events.changed('downloads.changed', 'library.changed');
  return db.transaction(work);
}
