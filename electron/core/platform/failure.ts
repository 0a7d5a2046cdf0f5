import { AppError, messageOf, type Failure } from '#shared/errors.ts';
import { hidePasswords } from './text/url-login.ts';

const DISK_PROBLEMS: Record<string, string> = {
  ENOSPC: 'The disk is full',
  EDQUOT: 'The disk quota is used up',
  EROFS: 'The disk is read-only',
  EACCES: 'Permission was denied',
  EPERM: 'The system did not permit the change',
  EIO: 'The disk reported a read or write error',
  ENOENT: 'There is no such file or folder',
  ENOTDIR: 'A file is in the place of a folder',
  EISDIR: 'A folder is in the place of a file',
  EEXIST: 'Something of that name is already there',
  ENAMETOOLONG: 'The name is too long for this disk',
  EFBIG: 'The file is too large for this disk',
  EBUSY: 'Another program is using the file',
  SQLITE_FULL: "The library's disk is full",
  SQLITE_READONLY: 'The library is read-only',
  SQLITE_CANTOPEN: 'The library cannot be opened',
};

/** Such as `ENOENT`. */
export function systemCode(error: unknown): string | undefined {
  if (error instanceof AppError || typeof error !== 'object' || error === null) return undefined;
  return 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

export function cancelled(): AppError {
  return new AppError('cancelled', 'Cancelled.');
}

/** Turns anything that was thrown into a message for people. The code `internal` marks a bug. */
export function toFailure(error: unknown): Failure {
  const { code, message } = describe(error);
  return { code, message: hidePasswords(message) };
}

function describe(error: unknown): Failure {
  if (error instanceof AppError) return { code: error.code, message: error.message };
  if (error instanceof Error && error.name === 'AbortError') return describe(cancelled());
  const code = systemCode(error);
  if (code === 'SQLITE_BUSY') {
    return { code: 'busy', message: 'Another Podferry is holding the library. Try again shortly.' };
  }
  const problem = DISK_PROBLEMS[code ?? ''];
  if (problem !== undefined) {
    const { path } = error as NodeJS.ErrnoException;
    return { code: 'disk', message: path ? `${problem}: ${path}` : `${problem}.` };
  }
  return { code: 'internal', message: `Something unexpected went wrong: ${messageOf(error)}` };
}

/** Turns "no such file" into null, and lets every other failure through. */
export async function ifPresent<Value>(operation: Promise<Value>): Promise<Value | null> {
  try {
    return await operation;
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes(systemCode(error) ?? '')) return null;
    throw error;
  }
}
