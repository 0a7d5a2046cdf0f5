import { randomUUID } from 'node:crypto';
import { mkdir, rename, rm, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { ifPresent } from '../failure.ts';
import { realPathSoFar } from './paths.ts';

/** Afterwards the file is either as it was or whole. */
export async function writeWhole(file: string, content: string | Uint8Array): Promise<void> {
  // A pipe or a terminal is written to, not replaced.
  if ((await ifPresent(stat(file)))?.isFile() === false) return writeFile(file, content);
  const target = await realPathSoFar(file);
  const unfinished = path.join(path.dirname(target), `.${randomUUID()}.tmp`);
  await mkdir(path.dirname(target), { recursive: true });
  try {
    await writeFile(unfinished, content, { flush: true });
    await rename(unfinished, target);
  } finally {
    await rm(unfinished, { force: true });
  }
}
