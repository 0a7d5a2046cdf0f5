import { open } from 'node:fs/promises';
import { systemCode } from '../failure.ts';
import { retryWhileLocked } from './retry-locked.ts';

/** What file systems answer when they have no such thing as a flush or a settable time. */
const UNSUPPORTED = new Set([
  'EINVAL',
  'ENOTSUP',
  'EOPNOTSUPP',
  'ENOSYS',
  'EISDIR',
  'EPERM',
  'EBADF',
]);

export async function whereSupported(operation: Promise<unknown>): Promise<void> {
  await operation.catch((error: unknown) => {
    if (!UNSUPPORTED.has(systemCode(error) ?? '')) throw error;
  });
}

async function flush(target: string, flags: string): Promise<void> {
  const handle = await open(target, flags);
  await handle.sync().finally(() => handle.close());
}

/** Puts a file's content, size and time on the medium. */
export function flushFile(file: string): Promise<void> {
  // Only Windows needs write access for this. On Linux's FAT, closing with it takes 100 ms.
  const flags = process.platform === 'win32' ? 'r+' : 'r';
  return whereSupported(retryWhileLocked(() => flush(file, flags)));
}

/** Puts a folder's list of names on the medium. Windows does that by itself. */
export async function flushFolder(folder: string): Promise<void> {
  if (process.platform !== 'win32') await whereSupported(flush(folder, 'r'));
}
