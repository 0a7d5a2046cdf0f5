import type { Services } from '../../platform/services.ts';
import * as queue from '../../store/downloads/queue.ts';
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
    const added = missing.filter((id) => queue.add(db, id));
    return { missing, added };
  });
}

/** An episode whose file came back with the folder was only queued because it seemed to have none. */
export function resumeAwaitingFolder(services: Services): void {
  const { db } = services;
  const waiting = queue.episodeIds(db, 'awaitingFolder');
  const returned = waiting.filter((id) => hasFile(services, id));
  change(services, () => {
    dropDownloads(services, returned);
    queue.resumeAwaitingFolder(db);
  });
}

export function pauseDownloads(services: Services, episodeIds: readonly string[]): void {
  change(services, () => episodeIds.forEach((id) => queue.pause(services.db, id)));
}

export function dropDownloads(services: Services, episodeIds: readonly string[]): void {
  change(services, () => episodeIds.forEach((id) => queue.remove(services.db, id)));
}

/** Takes downloads back without losing what they fetched: those that have begun are paused. */
export function withdraw(services: Services, episodeIds: readonly string[]): void {
  const { db } = services;
  change(services, () => {
    for (const id of episodeIds)
      if (queue.find(db, id)?.state === 'queued' && receivedBytes(services, id) === 0)
        queue.remove(db, id);
    pauseDownloads(services, episodeIds);
  });
}

function change<Value>({ db, events }: Services, work: () => Value): Value {
  events.changed('downloads.changed', 'library.changed');
  return db.transaction(work);
}
