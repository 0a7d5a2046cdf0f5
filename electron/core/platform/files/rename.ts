import { renameSync } from 'node:fs';
import { open, rename } from 'node:fs/promises';
import path from 'node:path';
import { flushFile, flushFolder } from './flush.ts';
import { retryWhileLocked, retryWhileLockedSync } from './retry-locked.ts';

/** Renames a file or a folder. A power cut may undo it, or on FAT leave the file empty. */
export function renameFile(from: string, to: string): Promise<void> {
  return retryWhileLocked(() => rename(from, to));
}

export function renameFileSync(from: string, to: string): void {
  retryWhileLockedSync(() => renameSync(from, to));
}

/** Renames a flushed file. When this returns, the disk may be unplugged. */
export async function renameDurably(from: string, to: string): Promise<void> {
  // Held open, a replaced file keeps its clusters until no entry on the medium points to them.
  const replaced = process.platform === 'linux' ? await open(to, 'r').catch(() => null) : null;
  try {
    await renameFile(from, to);
    await flushRename(from, to);
  } finally {
    await replaced?.close();
  }
  if (replaced) await flushFolder(path.dirname(to));
}

/**
 * Linux's FAT driver gives the new entry no content until the file itself is flushed. That comes
 * last, so that no power cut leaves two entries on the same clusters: removing one would ruin both.
 */
export async function flushRename(from: string, to: string): Promise<void> {
  for (const folder of new Set([path.dirname(to), path.dirname(from)])) await flushFolder(folder);
  await flushFile(to);
}
