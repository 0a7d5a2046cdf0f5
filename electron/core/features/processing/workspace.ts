import { randomUUID } from 'node:crypto';
import { mkdir, readdir, rm } from 'node:fs/promises';
import path from 'node:path';
import { tryLock, type Lock } from '../../platform/db/lock.ts';
import { AppError } from '#shared/errors.ts';
import { ifPresent } from '../../platform/failure.ts';

/** A folder for unfinished and short-lived files. Its lock shows that the process using it is alive. */
export interface Workspace {
  folder: string;
  close: () => Promise<void>;
}

export async function openWorkspace(parent: string): Promise<Workspace> {
  const folder = path.join(parent, randomUUID());
  // The lock comes first, so that no sweep finds the folder without it.
  const lock = tryLock(`${folder}.lock`);
  if (lock === null) throw new AppError('busy', `Another program is holding ${folder}.lock.`);
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> => (closing ??= remove(folder, lock));
  try {
    await mkdir(folder);
  } catch (error) {
    await close();
    throw error;
  }
  return { folder, close };
}

/** Removes what killed processes left. */
export async function sweepWorkspaces(parent: string): Promise<void> {
  for (const entry of (await ifPresent(readdir(parent, { withFileTypes: true }))) ?? []) {
    const folder = path.join(parent, entry.name);
    const lock = entry.isDirectory() ? tryLock(`${folder}.lock`) : null;
    if (lock) await remove(folder, lock);
  }
}

async function remove(folder: string, lock: Lock): Promise<void> {
  try {
    await rm(folder, { recursive: true, force: true, maxRetries: 3 });
  } finally {
    lock.release();
  }
  await rm(`${folder}.lock`, { force: true });
}
