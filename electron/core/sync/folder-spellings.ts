import { collisionKey } from '#shared/naming/safe-name.ts';
import { ancestorsOf } from '../storage/paths.ts';

const lastName = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

/** macOS hands back accents in another form than the one written. */
export function sameSpelling(a: string, b: string): boolean {
  return a === b || a.normalize() === b.normalize();
}

function namesByKey(folders: Iterable<string>): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  for (const folder of new Set(folders)) {
    const key = collisionKey(folder);
    groups.set(key, [...(groups.get(key) ?? []), lastName(folder)]);
  }
  return groups;
}

/**
 * "News" and "NEWS" are one folder on a player, so each folder gets one spelling. Returns a
 * function that writes a folder's path that way.
 */
export function chooseSpellings(folders: {
  existing: readonly string[];
  /** Those that keep their spelling, since something in them stays where it is. */
  fixed: readonly string[];
  wanted: readonly string[];
}): (folder: string) => string {
  const existing = namesByKey(folders.existing);
  const fixed = namesByKey(folders.fixed);
  const chosen = new Map<string, string>();
  for (const [key, names] of namesByKey(folders.wanted)) {
    const onDevice = fixed.get(key) ?? existing.get(key) ?? [];
    const agreed = onDevice.find((found) => names.some((name) => sameSpelling(name, found)));
    const spelling = agreed ?? fixed.get(key)?.[0] ?? names[0];
    if (spelling !== undefined) chosen.set(key, spelling);
  }
  const spelled = new Map<string, string>();
  return (folder) => {
    const spelling =
      spelled.get(folder) ??
      ancestorsOf(`${folder}/`)
        .map((each) => chosen.get(collisionKey(each)) ?? lastName(each))
        .join('/');
    spelled.set(folder, spelling);
    return spelling;
  };
}
