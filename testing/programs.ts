import { createHash } from 'node:crypto';
import { mkdirSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { findOnPath } from '../scripts/machine.ts';
import { skipReason } from './requirements.ts';

const LINKS = path.resolve(import.meta.dirname, '../node_modules/.cache/programs');

/** Windows and macOS keep their PATH: the tools on it are part of the system. CI runs on Linux. */
const HIDES_PROGRAMS = process.platform === 'linux';

/** Kept in the environment, because a test runner's workers inherit the emptied PATH. */
const MACHINE_PATH = (process.env.PODFERRY_MACHINE_PATH ??= process.env.PATH ?? '');

/**
 * Leaves only Node on the PATH. A test that starts a program without declaring it then fails on
 * every machine, and not only on those that lack the program.
 */
export function hidePrograms(): void {
  if (HIDES_PROGRAMS) process.env.PATH = folderWithOnly(process.execPath);
}

/** Puts those that the machine has back on this process's PATH, and returns the others. */
export function allowPrograms(...names: string[]): string[] {
  return names.filter((name) => {
    const [file] = findPrograms(name);
    if (file !== undefined && HIDES_PROGRAMS) addToPath(folderWithOnly(file));
    return file === undefined;
  });
}

/** Declares the programs that a test, or the product under it, starts by name. */
export function programsSkipReason(...names: string[]): string | null {
  const missing = allowPrograms(...names);
  return skipReason(missing.length === 0, missing.join(' and '));
}

/** Every program of this name on the machine's own PATH. */
export function findPrograms(name: string): string[] {
  return MACHINE_PATH.split(path.delimiter).flatMap((folder) => findOnPath([name], folder) ?? []);
}

/** For a declared program that starts others of its own choice, as a shell script does. */
export function withMachinePath(env = process.env): NodeJS.ProcessEnv {
  return HIDES_PROGRAMS ? { ...env, PATH: MACHINE_PATH } : env;
}

function addToPath(folder: string): void {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  if (!folders.includes(folder)) process.env.PATH = [...folders, folder].join(path.delimiter);
}

/** Named after the program's path, so that test processes can share it and none has to remove it. */
function folderWithOnly(file: string): string {
  const folder = path.join(LINKS, createHash('sha256').update(file).digest('hex').slice(0, 12));
  mkdirSync(folder, { recursive: true });
  try {
    symlinkSync(file, path.join(folder, path.basename(file)));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
  }
  return folder;
}
