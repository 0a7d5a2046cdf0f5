import type { ActionKind, SyncAction, SyncPlan } from '#shared/contract/sync.ts';
import { plural } from '#shared/format.ts';
import { HEARD_REASONS } from '../device-sync/choose.ts';

/** Why a plan needs the user's look before it runs, if it does. `heardIds` were marked with "Heard up to here". */
export function reasonToAsk(
  { actions, lostEpisodes, adoptable }: SyncPlan,
  heardIds: ReadonlySet<string | null>,
): string | null {
  if (lostEpisodes > 0) return 'It has lost every episode that was on it.';
  if (adoptable > 0) return `Another app has put ${plural(adoptable, 'episode')} on it already.`;
  // Taking off what was heard on this player, and replacing one episode by another, is the routine.
  const routine = Object.values(HEARD_REASONS);
  const others = actions.filter(
    ({ kind, episodeId, reason }) =>
      episodeId !== null &&
      !(kind === 'remove' && (heardIds.has(episodeId) || routine.includes(reason))),
  );
  const removed = countEpisodes(others, 'remove');
  // One episode going is no surprise, even when it is the only one there.
  if (removed <= Math.max(1, countEpisodes(others, 'keep', 'rename', 'update', 'add'))) return null;
  return `This sync would remove ${removed} episodes, most of what is on it.`;
}

/** The parts of a split episode count once. */
function countEpisodes(actions: readonly SyncAction[], ...kinds: ActionKind[]): number {
  return new Set(
    actions.filter(({ kind }) => kinds.includes(kind)).map(({ episodeId }) => episodeId),
  ).size;
}
