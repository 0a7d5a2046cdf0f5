import { open } from 'node:fs/promises';
import { systemCode } from '../failure.ts';
import { retryWhileLocked } from './retry-locked.ts';

/** The errors of file systems that cannot flush, or cannot set a file's time. */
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

async function flush(target: string): Promise<void> {
  // Only Windows needs write access for this. On Linux's FAT, closing with it takes 100 ms.
  const handle = await open(target, process.platform === 'win32' ? 'r+' : 'r');
  await handle.sync().finally(() => handle.close());
}

/** Puts a file's content, size and time on the medium. */
export function flushFile(file: string): Promise<void> {
  return retryWhileLocked(() => whereSupported(flush(file)));
}

/** Puts a folder's list of names on the medium. A drop box, which cannot be read, is skipped. */
export async function flushFolder(folder: string): Promise<void> {
  await whereSupported(flush(folder)).catch((error: unknown) => {
    if (systemCode(error) !== 'EACCES') throw error;
  });
}
