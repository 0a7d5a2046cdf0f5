import { randomUUID } from 'node:crypto';
import { rm, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { ifPresent } from '../failure.ts';
import { makeFolder } from './make-folder.ts';
import { realPathSoFar } from './paths.ts';
import { renameDurably } from './rename.ts';

/** Replaces the file atomically: it is never left half written. */
export async function writeAtomically(file: string, content: string | Uint8Array): Promise<void> {
  // A pipe or a terminal is written to, not replaced.
  if ((await ifPresent(stat(file)))?.isFile() === false) return writeFile(file, content);
  const target = await realPathSoFar(file);
  const unfinished = path.join(path.dirname(target), `.${randomUUID()}.tmp`);
  await makeFolder(path.dirname(target));
  try {
    await writeFile(unfinished, content, { flush: true });
    await renameDurably(unfinished, target);
  } finally {
    await rm(unfinished, { force: true });
  }
}
