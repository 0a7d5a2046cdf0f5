import type { DeviceStorage } from '../storage/device-storage.ts';
import type { Inventory } from './inventory.ts';
import type { Journal } from './journal.ts';
import type { HeldFile } from './model.ts';
import type { Outcomes } from './outcomes.ts';
import type { SyncProgress } from './progress.ts';
import { compareContent } from './recognise.ts';

export interface RunOptions {
  inventory: Inventory;
  progress: SyncProgress;
  signal: AbortSignal;
  /** Read each copy back. */
  verify: boolean;
  /** Make the directory order and the times match the play order. */
  keepOrder: boolean;
}

/** A sync that is under way. */
export interface Run extends RunOptions {
  storage: DeviceStorage;
  journal: Journal;
  outcomes: Outcomes;
}

/** FAT keeps times in steps of two seconds. */
const TIME_STEP_MS = 2000;

/** A time that FAT can hold and that lies in the past, so that any later write shows. */
export function pastTime(stepsBack: number, now = Date.now()): Date {
  return new Date((Math.floor(now / TIME_STEP_MS) - stepsBack) * TIME_STEP_MS);
}

/** Reads the whole file, since what follows removes or replaces it. */
export async function isStillOurs(
  { storage, inventory }: Run,
  path: string,
  { entry }: HeldFile,
): Promise<boolean> {
  const stats = await storage.stat(path);
  if (!stats) return true;
  return (
    stats.kind === 'file' &&
    (await compareContent(inventory.inspector, { path, size: stats.size }, entry)) !== 'other'
  );
}
