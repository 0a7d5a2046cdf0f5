import { collisionKey } from '#shared/naming/safe-name.ts';
import { ancestorsOf, parentOf } from '../storage/paths.ts';
import { chooseSpellings, sameSpelling } from './folder-spellings.ts';
import type { WantedFile } from './model.ts';

/** A suffix holds part of an id, so even the third attempt is all but never needed. */
export const ATTEMPTS = [0, 1, 2, 3];

export interface NameRequest {
  wanted: WantedFile;
  /** Where the file is now, if it is on the device. */
  current: string | null;
}

export type Naming = { path: string } | { problem: string };

/** Gives each file a path of its own. One that already has a fitting name keeps it. */
export function assignNames(
  requests: readonly NameRequest[],
  device: {
    folders: readonly string[];
    stayingFiles: readonly string[];
    /** The collision keys of those staying files that give up their name. */
    emptyFiles: readonly string[];
  },
): { namings: Map<WantedFile, Naming>; retiredFolders: string[] } {
  const firstChoices = new Map(requests.map(({ wanted }) => [wanted, wanted.candidates(0)]));
  const topFolders = device.folders.filter((folder) => !folder.includes('/'));
  const fixed = [...topFolders, ...device.stayingFiles.flatMap(ancestorsOf)];
  const spell = chooseSpellings({
    existing: device.folders,
    fixed,
    wanted: [...firstChoices.values()].flatMap((path) => ancestorsOf(path ?? '')),
  });
  function* pathsFor(wanted: WantedFile): Generator<string> {
    for (const attempt of ATTEMPTS) {
      const path = attempt === 0 ? firstChoices.get(wanted) : wanted.candidates(attempt);
      if (!path) return;
      const folder = parentOf(path);
      yield spell(folder) + path.slice(folder.length);
    }
  }

  const namings = new Map<WantedFile, Naming>();
  const files = new Set<string>();
  const empty = new Set(device.emptyFiles);
  const folders = new Set(fixed.map(collisionKey));
  const take = (wanted: WantedFile, path: string): void => {
    const key = collisionKey(path);
    namings.set(wanted, { path });
    files.add(key);
    empty.delete(key);
    for (const folder of ancestorsOf(key)) folders.add(folder);
  };

  for (const { wanted, current } of requests) {
    if (current === null || files.has(collisionKey(current))) continue;
    // A copy that got a suffix because of an empty file takes the plain name.
    if (empty.size > 0 && empty.has(collisionKey(firstChoices.get(wanted) ?? ''))) continue;
    if (firstOf(pathsFor(wanted), (path) => sameSpelling(path, current))) take(wanted, current);
  }
  for (const path of device.stayingFiles) files.add(collisionKey(path));

  for (const { wanted } of requests.filter((request) => !namings.has(request.wanted))) {
    const isFree = (key: string): boolean =>
      (!files.has(key) || empty.has(key)) && !folders.has(key);
    const path = firstOf(pathsFor(wanted), (each) => isFree(collisionKey(each)));
    const obstacle = ancestorsOf(path ?? '').find((folder) => files.has(collisionKey(folder)));
    if (path === undefined) {
      namings.set(wanted, { problem: "no free name fits the profile's length limit" });
    } else if (obstacle !== undefined) {
      namings.set(wanted, { problem: `${obstacle} is not a folder that can be used` });
    } else {
      take(wanted, path);
    }
  }
  const givesWay = (folder: string): boolean =>
    spell(folder) !== folder ||
    ancestorsOf(`${folder}/`).some((each) => files.has(collisionKey(each)));
  return { namings, retiredFolders: device.folders.filter(givesWay) };
}

function firstOf(paths: Iterable<string>, fits: (path: string) => boolean): string | undefined {
  for (const path of paths) if (fits(path)) return path;
  return undefined;
}
