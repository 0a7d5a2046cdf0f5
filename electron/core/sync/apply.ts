import type { SyncReport } from '#shared/contract/sync.ts';
import { AppError } from '#shared/errors.ts';
import { collisionKey } from '#shared/naming/safe-name.ts';
import { isChange } from '#shared/sync-summary.ts';
import { ancestorsOf, parentOf, type DeviceDisk } from '../devices/disk.ts';
import { copyToTemporary } from './copy.ts';
import { Journal } from './journal.ts';
import type { HeldFile, Plan, Step } from './model.ts';
import { Outcomes } from './outcomes.ts';
import type { SyncProgress } from './progress.ts';
import { compareContent } from './recognise.ts';
import type { Survey } from './survey.ts';

/** FAT keeps times in steps of two seconds. */
const TIME_STEP_MS = 2000;
const NOT_OURS = { kind: 'foreign', reason: 'changed on the device; left alone' } as const;

interface Run {
  disk: DeviceDisk;
  survey: Survey;
  journal: Journal;
  outcomes: Outcomes;
  progress: SyncProgress;
  signal: AbortSignal;
}

/** Carries out a plan: removals make room, then files move, then audio is copied. */
export async function applyPlan(
  plan: Plan,
  context: Pick<Run, 'disk' | 'survey' | 'progress' | 'signal'>,
): Promise<{ report: SyncReport; episodeIds: string[] }> {
  const { disk, survey, signal } = context;
  const journal = new Journal(disk, survey, plan.steps);
  const outcomes = new Outcomes(disk);
  const run = { ...context, journal, outcomes };
  const changes = plan.steps.filter(({ action }) => isChange(action));

  for (const leftover of survey.leftovers) await disk.discard(leftover);
  await journal.save();

  for (const step of changes.filter(({ action }) => action.kind === 'remove')) {
    if (!signal.aborted) await outcomes.attempt(step, () => remove(run, step));
  }
  if (!signal.aborted && changes.length > 0) await moveAll(run, changes, plan.retiredFolders);
  for (const step of changes.filter(
    ({ action }) => action.kind === 'add' || action.kind === 'update',
  )) {
    if (!signal.aborted) await outcomes.attempt(step, () => copy(run, step));
  }
  await outcomes.attempt(null, async () => {
    await tidyFolders(disk, changes);
    await journal.save();
  });
  return {
    report: outcomes.report(plan.steps, survey.warnings, signal.aborted),
    episodeIds: journal.episodeIds,
  };
}

async function isStillOurs(
  { disk, survey }: Run,
  path: string,
  { entry }: HeldFile,
): Promise<boolean> {
  const stats = await disk.stat(path);
  if (!stats) return true;
  return (
    stats.isFile() &&
    (await compareContent(survey.inspector, { path, size: stats.size }, entry)) !== 'other'
  );
}

async function isAsListed({ disk }: Run, { foreign, action }: Step): Promise<boolean> {
  const stats = await disk.stat(action.path);
  return !stats || (stats.size === foreign?.size && stats.mtimeMs === foreign.modifiedMs);
}

async function remove(run: Run, step: Step): Promise<void> {
  const { path } = step.action;
  run.progress.start(step);
  const mayGo = await (step.held ? isStillOurs(run, path, step.held) : isAsListed(run, step));
  if (mayGo) await run.disk.remove(path);
  run.journal.dropped(step);
  finish(run, step, mayGo ? undefined : NOT_OURS);
}

/** Not open to cancelling: it is quick, and half a swap would leave a file out of sight. */
async function moveAll(
  run: Run,
  changes: readonly Step[],
  retiredFolders: readonly string[],
): Promise<void> {
  const { disk, journal, outcomes } = run;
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
    if (await outcomes.attempt(step, () => disk.move(from, waypoint))) waiting.set(step, waypoint);
  }
  for (const folder of retiredFolders.toReversed()) {
    await outcomes.attempt(null, () => disk.removeFolderIfEmpty(folder));
  }
  for (const { step, from } of moves) {
    const waypoint = waiting.get(step);
    if (await outcomes.attempt(step, () => disk.move(waypoint ?? from, step.action.path))) {
      journal.moved(step);
      if (step.action.kind === 'rename') finish(run, step);
    } else if (waypoint !== undefined) {
      // If this fails too, the next sync finds the file where it waits.
      await disk.move(waypoint, from).catch(() => undefined);
    }
  }
}

async function copy(run: Run, step: Step): Promise<void> {
  const { disk, progress } = run;
  const { action, held, wanted } = step;
  if (!wanted?.source) throw new AppError('internal', `The plan has no source for ${action.path}.`);
  progress.start(step);
  const temporary = await copyToTemporary(disk, wanted.source, run.signal, (bytes) =>
    progress.copied(bytes),
  );
  try {
    if (held && !(await isStillOurs(run, action.path, held))) {
      throw new AppError('disk', 'It was changed on the device meanwhile, and was left alone.');
    }
    // A time that FAT can hold and that lies in the past, so that any later write shows.
    await disk.setTime(
      temporary,
      new Date((Math.floor(Date.now() / TIME_STEP_MS) - 1) * TIME_STEP_MS),
    );
    await disk.move(temporary, action.path, held ? 'replace' : 'refuse');
  } catch (error) {
    await disk.discard(temporary);
    throw error;
  }
  run.journal.copied(step, (await disk.stat(action.path))?.mtimeMs ?? null);
  finish(run, step);
}

function finish({ outcomes, progress }: Run, step: Step, instead?: typeof NOT_OURS): void {
  outcomes.end(step, instead);
  progress.finish(step);
}

/** Removes the folders that this sync emptied, and flushes the ones that it changed. */
async function tidyFolders(disk: DeviceDisk, changes: readonly Step[]): Promise<void> {
  const vacated = changes.flatMap(({ action }) =>
    action.kind === 'remove' ? action.path : (action.from ?? []),
  );
  // A top folder stays: the player may have come with it.
  const emptied = new Set(vacated.flatMap(ancestorsOf).filter((folder) => folder.includes('/')));
  for (const folder of [...emptied].sort().reverse()) await disk.removeFolderIfEmpty(folder);
  const touched = [...vacated, ...changes.map(({ action }) => action.path)];
  for (const folder of new Set(touched.flatMap((path) => ['', ...ancestorsOf(path)])))
    await disk.flushFolder(folder);
}
