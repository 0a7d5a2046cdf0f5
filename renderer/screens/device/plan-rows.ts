import { NOT_DOWNLOADED, ON_REQUEST, type SyncAction } from '#shared/contract/sync.ts';
import { isChange } from '#shared/sync-summary.ts';

export const awaitsDownload = ({ kind, reason }: SyncAction): boolean =>
  kind === 'skip' && reason === NOT_DOWNLOADED;

/** Our playlists have no episode either, so the reason has to tell. */
export const removesForeign = ({ kind, reason }: SyncAction): boolean =>
  kind === 'remove' && reason.endsWith(ON_REQUEST);

/** Whether a later plan does no more than the approved one, but for copying what has been downloaded since. */
export function staysWithin(
  approved: readonly SyncAction[],
  later: readonly SyncAction[],
): boolean {
  const deedOf = ({ kind, key, path }: SyncAction): string => JSON.stringify([kind, key, path]);
  const deeds = new Set(approved.map(deedOf));
  // Null stands for the playlists, which follow the episodes.
  const awaited = new Set([null, ...approved.filter(awaitsDownload).map((row) => row.episodeId)]);
  return later
    .filter(isChange)
    .every(
      (action) =>
        deeds.has(deedOf(action)) || (action.kind !== 'remove' && awaited.has(action.episodeId)),
    );
}
