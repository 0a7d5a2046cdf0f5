import { appendFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { makeFolderSync } from './files/make-folder.ts';
import { renameFileSync } from './files/rename.ts';
import { hidePasswords } from './text/url-login.ts';

const ROTATE_AT_BYTES = 1_000_000;

export type Log = (message: string, error?: unknown) => void;

/** Private feeds carry their secret anywhere in the address, so only the host is kept. */
function withoutSecrets(text: string): string {
  return hidePasswords(text).replace(/\b(https?:\/\/)(?:[^\s/]*@)?([^\s/?#]+)\S*/gi, '$1$2/…');
}

export function createLog(file: string): Log {
  return (message, error) => {
    const cause = error instanceof Error ? `\n${error.stack ?? error.message}` : '';
    try {
      makeFolderSync(path.dirname(file));
      const size = statSync(file, { throwIfNoEntry: false })?.size ?? 0;
      if (size > ROTATE_AT_BYTES) renameFileSync(file, `${file}.1`);
      appendFileSync(file, `${new Date().toISOString()} ${withoutSecrets(message + cause)}\n`);
    } catch {
      // A log that cannot be written must not stop the work that it describes.
    }
  };
}
