// Plain JavaScript with no dependencies, like bootstrap.js.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

/**
 * better-sqlite3 holds its binaries, and says `"gypfile": false` so that npm compiles nothing. npm 10
 * looks for that field in the lock file, and without it runs node-gyp, which needs Python and make.
 * Yet every npm drops the field when it writes the lock file.
 */
export function restoreGypfile(lockFile) {
  if (!existsSync(lockFile)) return;
  const lock = JSON.parse(readFileSync(lockFile, 'utf8'));
  const sqlite = lock.packages['node_modules/better-sqlite3'];
  if (sqlite.gypfile === false) return;
  sqlite.gypfile = false;
  writeFileSync(lockFile, `${JSON.stringify(lock, null, 2)}\n`);
}
