import {
  NOT_DOWNLOADED,
  type ActionKind,
  type SyncAction,
  type SyncPlan,
  type SyncReport,
} from '../contract/sync.ts';
import { formatDuration, plural } from '../format.ts';

const CHANGES = { add: 'added', update: 'updated', rename: 'renamed', remove: 'removed' } as const;

export function isChange(action: Pick<SyncAction, 'kind'>): boolean {
  return action.kind in CHANGES;
}

export function wasUnplugged({ errors }: Pick<SyncReport, 'errors'>): boolean {
  return errors.some(({ code }) => code === 'device-gone');
}

export function countKind(actions: readonly SyncAction[], kind: ActionKind): number {
  return actions.filter((action) => action.kind === kind).length;
}

/** Such as "3 added, 1 removed", or for a plan "3 to add, 1 to remove". */
export function summariseActions(actions: readonly SyncAction[], tense: 'plan' | 'done'): string {
  const parts = Object.entries(CHANGES).flatMap(([kind, past]) => {
    const count = countKind(actions, kind as ActionKind);
    return count === 0 ? [] : [tense === 'plan' ? `${count} to ${kind}` : `${count} ${past}`];
  });
  if (parts.length > 0) return parts.join(', ');
  return tense === 'plan' ? 'Nothing to do' : 'Nothing changed';
}

/** Such as "Cuts 12 min from 3 episodes." */
export function summariseCuts(cuts: SyncPlan['cuts'], tense: 'plan' | 'done'): string[] {
  if (!cuts) return [];
  const verb = tense === 'plan' ? 'Cuts' : 'Cut';
  return [`${verb} ${formatDuration(cuts.seconds)} from ${plural(cuts.episodes, 'episode')}.`];
}

/** The episodes that a plan leaves out only because they have not been downloaded. */
export function awaitedEpisodes(actions: readonly SyncAction[]): string[] {
  return actions.flatMap(({ reason, episodeId }) =>
    reason === NOT_DOWNLOADED ? (episodeId ?? []) : [],
  );
}
