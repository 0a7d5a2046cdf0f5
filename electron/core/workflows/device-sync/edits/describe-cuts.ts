import { sum } from '#shared/numbers.ts';
import { isCopy } from '../../../sync/model.ts';
import type { SyncAction, SyncPlan } from '#shared/contract/sync.ts';
import type { EpisodeCopy } from '../episode-copies.ts';

/** What is left out of the episodes that these actions copy. */
export function cutsOf(
  actions: readonly SyncAction[],
  copies: readonly EpisodeCopy[],
): Pick<SyncPlan, 'cuts'> {
  const copied = new Set(
    actions.filter((action) => isCopy({ action })).map(({ episodeId }) => episodeId),
  );
  const written = copies.filter(({ isFirst, labels }) => isFirst && copied.has(labels.episodeId));
  const cuts = written.flatMap(({ rendition }) => rendition?.skippedSeconds || []);
  return cuts.length > 0 ? { cuts: { episodes: cuts.length, seconds: Math.round(sum(cuts)) } } : {};
}
