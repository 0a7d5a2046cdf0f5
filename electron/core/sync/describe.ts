import type { SyncPlan } from '#shared/contract/sync.ts';
import { AppError } from '#shared/errors.ts';
import { plural } from '#shared/format.ts';
import { sum } from '#shared/numbers.ts';
import { sha256 } from '../platform/text/digest.ts';
import type { Inventory } from './inventory.ts';
import type { ForeignFile, Plan, Step } from './model.ts';
import { disorderedFolders, inDirectoryOrder } from './order.ts';
import { bytesToCopy } from './progress.ts';

/** Differs between any two plans that would do something else. */
function digestOf({ steps }: Plan): string {
  // The reason for a skip may quote the free space, which on a shared disk never holds still.
  const facts = steps.map(({ action, wanted, foreign }) => [
    action.kind === 'skip' ? action.key : action,
    wanted?.source?.hash,
    wanted?.source?.processing?.recipe,
    foreign?.modifiedMs,
  ]);
  return sha256(JSON.stringify(facts));
}

/** Only the plan that the user approved may run. `subject` names what may have changed since. */
export function requireApproved(plan: Plan, digest: string | undefined, subject: string): void {
  if (digest !== undefined && digest !== digestOf(plan))
    throw new AppError('plan-changed', `${subject} has changed. Look over the new plan.`);
}

export function describePlan(
  plan: Plan,
  { inventory, foreign }: { inventory: Inventory; foreign: readonly ForeignFile[] },
): Pick<SyncPlan, 'digest' | 'actions' | 'removableForeign' | 'space'> {
  return {
    digest: digestOf(plan),
    actions: plan.steps.map(({ action }) => action),
    removableForeign: foreign.filter(({ treatment }) => treatment === 'removable').length,
    space: inventory.space && {
      ...inventory.space,
      podcastBytes: sum(inventory.held.map(({ file }) => file.size)),
      addedBytes: sum(plan.steps.map(netBytes)),
      removedForeignBytes: sum(plan.steps.filter(({ foreign }) => foreign).map(bytesToFree)),
    },
  };
}

function bytesToFree({ action, held, foreign }: Step): number {
  const goes = action.kind === 'remove' || action.kind === 'update';
  return goes ? ((held?.file ?? foreign)?.size ?? 0) : 0;
}

function netBytes(step: Step): number {
  return bytesToCopy(step) - bytesToFree(step);
}

export function orderNotes({ steps }: Plan): string[] {
  const files = steps.flatMap(({ action, wanted, held }) => {
    const path = action.kind === 'skip' ? held?.file.path : action.path;
    if (!wanted || wanted.labels.kind === 'playlist' || path === undefined) return [];
    return {
      path,
      order: wanted.order,
      rank: action.kind === 'keep' || action.kind === 'skip' ? held?.entry.rank : undefined,
    };
  });
  const { length } = disorderedFolders(inDirectoryOrder(files));
  return length > 0 ? [`Puts ${plural(length, 'folder')} in play order.`] : [];
}
