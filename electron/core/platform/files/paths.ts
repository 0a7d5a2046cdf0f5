import { realpath } from 'node:fs/promises';
import path from 'node:path';
import { ifPresent } from '../failure.ts';

/** True also when the two are the same folder. */
export function isInside(inner: string, outer: string): boolean {
  const relative = path.relative(outer, inner);
  return relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}

/** Resolves links in as much of the path as exists. */
export async function realPathSoFar(target: string): Promise<string> {
  const absolute = path.resolve(target);
  const parent = path.dirname(absolute);
  const real = await ifPresent(realpath(absolute));
  if (real !== null || parent === absolute) return real ?? absolute;
  return path.join(await realPathSoFar(parent), path.basename(absolute));
}
