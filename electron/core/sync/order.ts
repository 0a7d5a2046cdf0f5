import { compareNames } from '#shared/devices/play-order.ts';
import { discard } from '../storage/device-storage.ts';
import { ancestorsOf, parentOf } from '../storage/paths.ts';
import { plugGaps } from './fillers.ts';
import type { Inventory } from './inventory.ts';
import { misorderedParents } from './listed-order.ts';
import type { Step } from './model.ts';
import { pastTime, type Run } from './run.ts';

/** Windows reuses freed slots only once a folder is full, so a rebuild that fills it comes out rotated. */
const MAX_REBUILDS = 4;

export interface Ranked {
  path: string;
  order: number;
  /** Its place when its folder was last put in order. A file that came or moved since has none. */
  rank: number | undefined;
}

interface RankedStep extends Ranked {
  step: Step;
  modifiedMs: number | null;
}

/** As a player goes through them: folder by folder, and in each by the play order. */
export function inDirectoryOrder<File extends Omit<Ranked, 'rank'>>(
  files: readonly File[],
): File[] {
  const byFolder = (a: string, b: string): number =>
    compareNames(a, b) || Number(a > b) - Number(a < b);
  return files.toSorted(
    (a, b) => byFolder(parentOf(a.path), parentOf(b.path)) || a.order - b.order,
  );
}

/** The folders whose entries have to be made anew. A new folder needs its place among all the others. */
export function disorderedFolders(sorted: readonly Ranked[]): string[] {
  const folders = [...Map.groupBy(sorted, ({ path }) => parentOf(path))];
  const hasNewFolder = folders.some(([, files]) => files.every(({ rank }) => rank === undefined));
  const isInOrder = (files: Ranked[]): boolean =>
    files.every(({ rank = -1 }, at) => rank > (files[at - 1]?.rank ?? -1));
  return folders.filter(([, files]) => hasNewFolder || !isInOrder(files)).map(([folder]) => folder);
}

/** A rank is only a record. Where the directory says otherwise, the folder has to be rebuilt. */
export async function dropWrongRanks({ held, inspector, capabilities }: Inventory): Promise<void> {
  if (capabilities.slots !== 'listed') return;
  const ranked = held
    .filter(({ entry }) => entry.rank !== undefined)
    .sort((a, b) => (a.entry.rank ?? 0) - (b.entry.rank ?? 0));
  const paths = ranked.map(({ file }) => file.path);
  const wrong = new Set(await misorderedParents(inspector.storage, paths));
  for (const each of ranked.filter(({ file }) => wrong.has(parentOf(file.path))))
    each.entry = { ...each.entry, rank: undefined };
}

/** Makes the directory order and the times match the play order. Many players follow one of them. */
export async function restoreOrder(run: Run): Promise<void> {
  const { storage, journal, outcomes } = run;
  const files = inDirectoryOrder(
    [...journal.settled].flatMap(([step, { path, rank, kind, modifiedMs }]) =>
      step.wanted && kind !== 'playlist'
        ? { step, path, rank, modifiedMs, order: step.wanted.order }
        : [],
    ),
  );
  const changed = new Set(disorderedFolders(files));
  if (changed.size === 0 || !storage.canRename) return;
  const candidates = files.filter(({ path }) => changed.has(parentOf(path)));
  const canReadOrder = run.inventory.capabilities.slots === 'listed';

  // Subfolders get new slots only when all the files move.
  let subfolders = candidates.length === files.length ? subfoldersOf(files) : [];
  const findMisplaced = async (): Promise<RankedStep[]> => {
    if ((await misorderedParents(storage, subfolders)).length > 0) return files;
    const paths = candidates.map(({ path }) => path);
    const wrong = new Set(await misorderedParents(storage, paths));
    return candidates.filter(({ path }) => wrong.has(parentOf(path)));
  };
  let misplaced = canReadOrder ? await findMisplaced() : candidates;
  for (let rebuilds = 0; misplaced.length > 0 && rebuilds < MAX_REBUILDS; rebuilds += 1) {
    const movesAll = misplaced.length === files.length;
    const remade = await rebuild(run, misplaced, movesAll ? subfolders : []);
    // Without their ranks, the next sync does these folders again.
    if (remade === null) return;
    // A subfolder that also holds other people's files keeps its slot.
    if (movesAll) subfolders = remade;
    misplaced = canReadOrder ? await findMisplaced() : [];
  }
  const wrong = new Set(misplaced.map(({ path }) => parentOf(path)));
  for (const folder of wrong) {
    outcomes.warn(
      `The files in ${folder || 'the top folder'} could not be put in play order. The next sync tries again.`,
    );
  }

  const now = Date.now();
  for (const [rank, { step, path, modifiedMs }] of files.entries()) {
    await storage.setTime(path, pastTime(files.length - rank, now));
    // A file that is known to be cut short has no time at which it was whole.
    if (modifiedMs !== null)
      journal.amend(step, { modifiedMs: (await storage.stat(path))?.modifiedMs ?? null });
  }
  files.forEach(({ step, path }, rank) =>
    journal.amend(step, { rank: wrong.has(parentOf(path)) ? undefined : rank }),
  );
}

/** Parents first. A top folder is left out: the player may have come with it. */
function subfoldersOf(files: readonly Ranked[]): string[] {
  const folders = new Set(files.flatMap(({ path }) => ancestorsOf(path)));
  return [...folders].filter((folder) => folder.includes('/'));
}

/**
 * Moves the files out and back in one by one, so that each takes the next free slot. Returns the
 * subfolders that were made anew, or null if something failed.
 */
async function rebuild(
  run: Run,
  files: readonly RankedStep[],
  subfolders: readonly string[],
): Promise<string[] | null> {
  const { storage, journal, outcomes } = run;
  for (const { step } of files)
    journal.amend(step, { movingTo: [journal.waypointOf(step)], rank: undefined });
  await journal.save();

  const failed = new Set<Step>();
  const attempt = async (step: Step, work: () => Promise<void>): Promise<void> => {
    if (!failed.has(step) && !(await outcomes.attempt(null, work))) failed.add(step);
  };
  for (const { step, path } of files)
    await attempt(step, () => storage.move(path, journal.waypointOf(step)));
  const remade: string[] = [];
  const fillers: string[] = [];
  const isPlugged = await outcomes.attempt(null, async () => {
    for (const folder of subfolders.toReversed())
      if (await storage.removeFolderIfEmpty(folder)) remade.unshift(folder);
    const arriving = [...files.map(({ path }) => path), ...remade];
    for (const [folder, paths] of Map.groupBy(arriving, parentOf))
      await plugGaps(storage, run.inventory.capabilities, folder, paths, fillers);
  });
  for (const { step, path } of files) {
    await attempt(step, async () => {
      await storage.move(journal.waypointOf(step), path);
      journal.amend(step, { movingTo: undefined });
    });
  }
  for (const filler of fillers) await discard(storage, filler);
  return failed.size === 0 && isPlugged ? remade : null;
}
