import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { skipReason } from './requirements.ts';

export function makeTempFolder() {
  // Only the native one spells out Windows' short names, such as RUNNER~1, as the product does.
  return realpathSync.native(mkdtempSync(path.join(os.tmpdir(), 'podferry-test-')));
}

export function removeFolder(folder: string) {
  rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
}

/** Every file below a folder, sorted, with `/`. Podferry's own hidden folders are left out. */
export function filesIn(folder: string, { hidden = false } = {}) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => !entry.isDirectory())
    .map((entry) => path.relative(folder, path.join(entry.parentPath, entry.name)))
    .map((name) => name.split(path.sep).join('/'))
    .filter((name) => hidden || !name.startsWith('.podferry'))
    .sort();
}

export function writeFileIn(folder: string, name: string, content: string | Uint8Array) {
  const file = path.join(folder, name);
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, content);
  return file;
}

/** Windows lets everyone link to a folder, with a `junction`, but not to a file. */
export function fileLinksSkipReason() {
  const folder = makeTempFolder();
  try {
    symlinkSync(writeFileIn(folder, 'file', ''), path.join(folder, 'link'));
    return null;
  } catch {
    return skipReason(false, 'symbolic links (on Windows, Developer Mode)');
  } finally {
    removeFolder(folder);
  }
}
