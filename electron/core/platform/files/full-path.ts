import path from 'node:path';
import { AppError } from '#shared/errors.ts';

/** For a path that was typed. A relative one would start wherever the app happened to be launched. */
export function fullPath(typed: string): string {
  if (path.isAbsolute(typed)) return path.resolve(typed);
  throw new AppError('invalid-input', `"${typed}" is not the full path of a folder.`);
}
