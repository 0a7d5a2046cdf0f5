import { mkdirSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import path from 'node:path';
import { flushFolder } from './flush.ts';
import { isInside } from './paths.ts';

/** Windows refuses to make a root such as `E:\`, even when told that it may exist already. */
function isRoot(folder: string): boolean {
  return path.dirname(path.resolve(folder)) === path.resolve(folder);
}

/** Makes a folder and any missing parents, and puts them on the medium. */
export async function makeFolder(folder: string): Promise<void> {
  const first = isRoot(folder) ? undefined : await mkdir(folder, { recursive: true });
  if (first === undefined) return;
  for (
    let made = path.toNamespacedPath(path.resolve(folder));
    isInside(made, path.toNamespacedPath(first));
    made = path.dirname(made)
  )
    await flushFolder(path.dirname(made));
}

export function makeFolderSync(folder: string): void {
  if (!isRoot(folder)) mkdirSync(folder, { recursive: true });
}
