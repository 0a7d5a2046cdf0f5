import type { SyncReport } from '#shared/contract/sync.ts';
import { isChange } from '#shared/devices/sync-summary.ts';
import { collisionKey } from '#shared/naming/safe-name.ts';
import { systemCode } from '../platform/failure.ts';
import { discard, type DeviceStorage } from '../storage/device-storage.ts';
import { ancestorsOf, parentOf } from '../storage/paths.ts';
import { copyAll } from './copy.ts';
import { Journal } from './journal.ts';
import type { ManifestEntry } from './manifest.ts';
import { isCopy, type Plan, type Step } from './model.ts';
import { restoreOrder } from './order.ts';
import { Outcomes } from './outcomes.ts';
import { explainReadOnly } from './repair-advice.ts';
import { isStillOurs, type Run, type RunOptions } from './run.ts';

const NOT_OURS = { kind: 'foreign', reason: 'changed on the device; left alone' } as const;

/** Carries out a plan: removals make room, then files move, then audio is copied, and playlists go last. */
export async function applyPlan(
  plan: Plan,
  options: RunOptions,
): Promise<{ report: SyncReport; present: ManifestEntry[] }> {
  const { inventory, signal } = options;
  const { storage } = inventory.inspector;
  const journal = new Journal(inventory, plan.steps);
  const outcomes = new Outcomes(storage, options.progress);
  const run = { ...options, storage, journal, outcomes };
  const changes = plan.steps.filter(({ action }) => isChange(action));
  const removals = changes.filter(({ action }) => action.kind === 'remove');
  const copies = changes
    .filter(isCopy)
    .sort((a, b) => (a.wanted?.order ?? 0) - (b.wanted?.order ?? 0) || 0);
  const isPlaylist = ({ wanted }: Step): boolean => wanted?.labels.kind === 'playlist';

  for (const leftover of inventory.leftovers) await discard(storage, leftover);
  await journal.save().catch(async (error: unknown) => {
    if (systemCode(error) !== 'ENOSPC' || removals.length === 0) throw explainReadOnly(error);
    // A full disk has no room even for the intent. An entry whose file is gone does no harm.
    await removeAll(run, removals);
    await journal.save();
  });
  await removeAll(run, removals);
  if (!signal.aborted && changes.length > 0) {
    await removeEmptyFiles(run, changes);
    await moveAll(run, changes, plan.retiredFolders);
  }
  await copyAll(
    run,
    copies.filter((step) => !isPlaylist(step)),
  );
  const leftUnordered = options.keepOrder && signal.aborted;
  if (options.keepOrder && !leftUnordered) await outcomes.attempt(null, () => restoreOrder(run));
  await copyAll(run, copies.filter(isPlaylist));
  await outcomes.attempt(null, async () => {
    await removeEmptiedFolders(storage, changes);
    await journal.save();
  });
  await outcomes.attempt(null, () => storage.commit());
  const report = outcomes.report(plan.steps, signal.aborted);
  return {
    report: { ...report, cancelled: report.cancelled || leftUnordered },
    present: journal.present,
  };
}

async function isAsListed({ storage }: Run, { foreign, action }: Step): Promise<boolean> {
  const stats = await storage.stat(action.path);
  return !stats || (stats.size === foreign?.size && stats.modifiedMs === foreign.modifiedMs);
}

async function removeAll(run: Run, removals: readonly Step[]): Promise<void> {
  for (const step of removals) {
    if (run.signal.aborted) return;
    await run.outcomes.attempt(step, async () => {
      const { path } = step.action;
      run.progress.start(step);
      const mayGo = await (step.held ? isStillOurs(run, path, step.held) : isAsListed(run, step));
      if (mayGo) await run.storage.remove(path);
      run.journal.dropped(step);
      run.outcomes.end(step, mayGo ? undefined : NOT_OURS);
    });
  }
}

/** A file that has been filled since the plan stays, and its step then fails for want of the name. */
async function removeEmptyFiles(
  { storage, outcomes }: Run,
  changes: readonly Step[],
): Promise<void> {
  for (const step of changes) {
    const path = step.empty?.path;
    if (path === undefined) continue;
    await outcomes.attempt(step, async () => {
      if ((await storage.stat(path))?.size === 0) await storage.remove(path);
    });
  }
}

/** Not open to cancelling: it is quick, and half a swap would leave a file out of sight. */
async function moveAll(
  run: Run,
  changes: readonly Step[],
  retiredFolders: readonly string[],
): Promise<void> {
  const { storage, journal, outcomes } = run;
  const moves = changes.flatMap((step) =>
    step.action.from === null ? [] : [{ step, from: step.action.from }],
  );
  const needed = new Set(
    changes.flatMap(({ action }) => [...ancestorsOf(action.path), action.path]).map(collisionKey),
  );
  const inTheWay = (from: string): boolean =>
    needed.has(collisionKey(from)) || retiredFolders.includes(parentOf(from));

  const waiting = new Map<Step, string>();
  for (const { step, from } of moves.filter((move) => inTheWay(move.from))) {
    const waypoint = journal.waypointOf(step);
    if (await outcomes.attempt(step, () => storage.move(from, waypoint)))
      waiting.set(step, waypoint);
  }
  for (const folder of retiredFolders.toReversed()) {
    await outcomes.attempt(null, () => storage.removeFolderIfEmpty(folder));
  }
  for (const { step, from } of moves) {
    const waypoint = waiting.get(step);
    if (await outcomes.attempt(step, () => storage.move(waypoint ?? from, step.action.path))) {
      journal.moved(step);
      if (step.action.kind === 'rename') outcomes.end(step);
    } else if (waypoint !== undefined) {
      // If this fails too, the next sync finds the file where it waits.
      await storage.move(waypoint, from).catch(() => undefined);
    }
  }
}

async function removeEmptiedFolders(
  storage: DeviceStorage,
  changes: readonly Step[],
): Promise<void> {
  const vacated = changes.flatMap(({ action }) =>
    action.kind === 'remove' ? action.path : (action.from ?? []),
  );
  // A top folder stays: the player may have come with it.
  const emptied = new Set(vacated.flatMap(ancestorsOf).filter((folder) => folder.includes('/')));
  for (const folder of [...emptied].sort().reverse()) await storage.removeFolderIfEmpty(folder);
}
