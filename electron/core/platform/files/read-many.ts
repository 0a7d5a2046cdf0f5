import { lstatSync, readdirSync, statSync, type Stats } from 'node:fs';

/** What is kept of `Stats`, whose methods do not reach another thread. */
export interface FileStatus {
  /** `other` is a link or a special file. */
  kind: 'file' | 'folder' | 'other';
  size: number;
  modifiedMs: number;
}

export function statusOf(stats: Stats): FileStatus {
  const kind = stats.isFile() ? 'file' : stats.isDirectory() ? 'folder' : 'other';
  return { kind, size: stats.size, modifiedMs: stats.mtimeMs };
}

const READS = {
  stat: (file: string) => statusOf(statSync(file)),
  lstat: (file: string) => statusOf(lstatSync(file)),
  readdir: (folder: string) => readdirSync(folder),
};

export type ReadName = keyof typeof READS;
export type ReadResult<Name extends ReadName> = ReturnType<(typeof READS)[Name]>;

/** A worker's task. Null stands for a read that failed. `file` tells the pool which disk it is on. */
export function readMany(input: {
  name: ReadName;
  file: string;
  files: string[];
}): (ReadResult<ReadName> | null)[] {
  return input.files.map((file) => {
    try {
      return READS[input.name](file);
    } catch {
      return null;
    }
  });
}
