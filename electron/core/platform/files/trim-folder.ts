import { readdir, rm, stat } from 'node:fs/promises';
import path from 'node:path';
import { ifPresent } from '../failure.ts';

/** Removes the least recently modified files until the rest fit in `maxBytes`. */
export async function trimFolder(folder: string, maxBytes: number): Promise<void> {
  const entries = await Promise.all(
    (await readdir(folder)).map(async (name) => {
      const file = path.join(folder, name);
      const stats = await ifPresent(stat(file));
      return { file, size: stats?.size ?? 0, usedAt: stats?.mtimeMs ?? 0 };
    }),
  );
  let total = 0;
  for (const { file, size } of entries.sort((a, b) => b.usedAt - a.usedAt)) {
    total += size;
    if (total > maxBytes) await rm(file, { force: true });
  }
}
