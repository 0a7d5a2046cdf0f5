import { NOT_DOWNLOADED, ON_REQUEST, type SyncAction } from '#shared/contract/sync.ts';
import { isChange } from '#shared/devices/sync-summary.ts';

export const awaitsDownload = ({ kind, reason }: SyncAction): boolean =>
  kind === 'skip' && reason === NOT_DOWNLOADED;

/** Playlist rows have no episode id either, so only the reason identifies a foreign file. */
export const removesForeign = ({ kind, reason }: SyncAction): boolean =>
  kind === 'remove' && reason.endsWith(ON_REQUEST);

/** Whether a later plan differs from the approved plan only by copying the awaited downloads. */
export function staysWithin(
  approved: readonly SyncAction[],
  later: readonly SyncAction[],
): boolean {
  const signatureOf = ({ kind, key, path }: SyncAction): string =>
    JSON.stringify([kind, key, path]);
  const signatures = new Set(approved.map(signatureOf));
  // Null stands for the playlists, which follow the episodes.
  const awaited = new Set([null, ...approved.filter(awaitsDownload).map((row) => row.episodeId)]);
  return later
    .filter(isChange)
    .every(
      (action) =>
        signatures.has(signatureOf(action)) ||
        (action.kind !== 'remove' && awaited.has(action.episodeId)),
    );
}
