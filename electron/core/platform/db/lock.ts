import path from 'node:path';
import Sqlite from 'better-sqlite3';
import { systemCode } from '../failure.ts';
import { makeFolderSync } from '../files/make-folder.ts';

export interface Lock {
  release: () => void;
}

/**
 * Takes a lock that holds across processes, or returns null if someone has it. SQLite lends its
 * file locks, which the system frees when their holder dies, so no lock is ever stale.
 */
export function tryLock(file: string): Lock | null {
  makeFolderSync(path.dirname(file));
  const holder = new Sqlite(file, { timeout: 0 });
  try {
    holder.pragma('journal_mode = MEMORY');
    holder.exec('BEGIN IMMEDIATE');
    return { release: () => holder.close() };
  } catch (error) {
    holder.close();
    if (systemCode(error) === 'SQLITE_BUSY') return null;
    throw error;
  }
}
