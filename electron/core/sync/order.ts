import { compareNames } from '#shared/play-order.ts';
import { ancestorsOf, parentOf } from '../devices/disk.ts';
import { plugGaps } from './fillers.ts';
import type { Step } from './model.ts';
import { pastTime, type Run } from './run.ts';

export interface Ranked {
  path: string;
  order: number;
  /** Its place when its folder was last put in order. A file that came or moved since has none. */
  rank: number | undefined;
}

/** As a player goes through them: folder by folder, and in each by the play order. */
export function inDirectoryOrder<File extends Ranked>(files: readonly File[]): File[] {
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

/**
 * FAT puts a new entry in the first free slot, and many players follow the slots. So a folder's
 * files are moved out and back in one by one, which copies no audio.
 */
export async function restoreOrder(run: Run): Promise<void> {
  const { disk, journal, outcomes } = run;
  const files = inDirectoryOrder(
    [...journal.settled].flatMap(([step, { path, rank, kind, modifiedMs }]) =>
      step.wanted && kind !== 'playlist'
        ? { step, path, rank, modifiedMs, order: step.wanted.order }
        : [],
    ),
  );
  const folders = new Set(disorderedFolders(files));
  if (folders.size === 0 || !disk.canRename) return;
  const moving = files.filter(({ path }) => folders.has(parentOf(path)));
  for (const { step } of moving)
    journal.amend(step, { movingTo: [journal.waypointOf(step)], rank: undefined });
  await journal.save();

  const failed = new Set<Step>();
  const attempt = async (step: Step, work: () => Promise<void>): Promise<void> => {
    if (!failed.has(step) && !(await outcomes.attempt(null, work))) failed.add(step);
  };
  for (const { step, path } of moving)
    await attempt(step, () => disk.move(path, journal.waypointOf(step)));
  const way = [...new Set(moving.flatMap(({ path }) => ancestorsOf(path)))].sort().reverse();
  const rebuildsTree = moving.length === files.length;
  const fillers: string[] = [];
  const isPlugged = await outcomes.attempt(null, async () => {
    if (rebuildsTree)
      for (const folder of way.filter((each) => each.includes('/')))
        await disk.removeFolderIfEmpty(folder);
    const arriving = [
      ...moving.map(({ path }) => path),
      ...(rebuildsTree ? way.filter((each) => each.includes('/')) : []),
    ];
    for (const [folder, paths] of Map.groupBy(arriving, parentOf))
      await plugGaps(run, folder, paths, fillers);
  });
  for (const { step, path } of moving) {
    await attempt(step, async () => {
      await disk.move(journal.waypointOf(step), path);
      journal.amend(step, { movingTo: undefined });
    });
  }
  for (const filler of fillers) await disk.discard(filler);
  // Without their ranks, the next sync does these folders again.
  if (failed.size > 0 || !isPlugged) return;

  const now = Date.now();
  for (const [rank, { step, path, modifiedMs }] of files.entries()) {
    await disk.setTime(path, pastTime(files.length - rank, now));
    // A file that is known to be cut short has no time at which it was whole.
    if (modifiedMs !== null)
      journal.amend(step, { modifiedMs: (await disk.stat(path))?.mtimeMs ?? null });
  }
  for (const folder of ['', ...way]) await disk.flushFolder(folder);
  files.forEach(({ step }, rank) => journal.amend(step, { rank }));
}
