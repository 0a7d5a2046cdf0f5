import { setImmediate } from 'node:timers/promises';
import type { WorkerPool } from '../jobs/worker-pool.ts';
import { statusOf, type ReadName, type ReadResult } from './read-many.ts';
import { userDisk } from './user-disk.ts';

/** Fewer reads than this take less time than starting a worker. */
const MIN_BATCH = 300;

const SINGLE_READS = {
  stat: async (file: string) => statusOf(await userDisk.stat(file)),
  lstat: async (file: string) => statusOf(await userDisk.lstat(file)),
  readdir: (folder: string) => userDisk.readdir(folder),
};

/**
 * A file call of its own costs the main thread several times what the read does. So where hundreds are
 * asked for at once, a worker makes them all. One that fails there is repeated here, for its error.
 */
export function batchedRead<Name extends ReadName>(
  workers: WorkerPool,
  name: Name,
): (file: string) => Promise<ReadResult<Name>> {
  let batch: { files: string[]; results: Promise<unknown[]> } | undefined;
  async function readSoon(file: string, files: string[]): Promise<unknown[]> {
    await setImmediate();
    batch = undefined;
    return files.length < MIN_BATCH ? [] : workers.run('readMany', { name, file, files });
  }
  return async (file) => {
    const files = batch?.files ?? [];
    batch ??= { files, results: readSoon(file, files) };
    const at = files.push(file) - 1;
    return ((await batch.results)[at] ?? (await SINGLE_READS[name](file))) as ReadResult<Name>;
  };
}
