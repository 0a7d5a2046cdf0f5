import { collisionKey } from '#shared/naming/safe-name.ts';
import type { Inventory } from '../../../sync/inventory.ts';
import { entryFor, type Labels } from '../../../sync/manifest.ts';
import { isPlaceholder, isPlaceholderPath } from '../radio.ts';
import type { ExportedPack, PackFile } from './pack-files.ts';
import { isSound } from './sounds.ts';

export const labelsAt = (place: string): Labels => ({
  kind: 'sample',
  episodeId: `sample:${collisionKey(place)}`,
  origin: '',
  details: '',
});

/** The card's files that equal one of the pack's, by their path on the card. Whoever put them there, they are the pack's now. */
export async function findCopies(
  { files }: ExportedPack,
  inventory: Inventory,
  inPlaceOnly: boolean,
): Promise<Map<string, PackFile>> {
  const { storage, signal } = inventory.inspector;
  const hashes = new Map(
    inventory.held
      .filter(({ likeness }) => likeness === 'same')
      .map(({ file, entry }) => [file.path, entry.hash]),
  );
  const bySize = Map.groupBy(
    inventory.files.filter(({ kind }) => kind === 'file'),
    ({ size }) => size,
  );
  const copies = new Map<string, PackFile>();
  for (const anywhere of inPlaceOnly ? [false] : [false, true]) {
    const found = new Set(copies.values());
    for (const file of files.filter(
      (each) =>
        !found.has(each) && (!anywhere || (isSound(each.path) && !isPlaceholderPath(each.path))),
    )) {
      for (const { path: place } of bySize.get(file.local.size) ?? []) {
        if (
          copies.has(place) ||
          (anywhere ? !hashes.has(place) : collisionKey(place) !== collisionKey(file.path))
        )
          continue;
        if (!hashes.has(place))
          hashes.set(place, (await storage.fingerprint(place, {}, signal)).hash);
        if (hashes.get(place) !== file.local.hash) continue;
        copies.set(place, file);
        break;
      }
    }
  }
  const records = inventory.unrecognised.flatMap(({ path: place, modifiedMs }) => {
    const copy = copies.get(place);
    return copy
      ? { ...entryFor(inventory.owner, place, labelsAt(place), copy.local), modifiedMs }
      : [];
  });
  await inventory.hold(records);
  return copies;
}

export async function placeholdersOn({
  files,
  inspector: { storage },
}: Inventory): Promise<Set<string>> {
  const found = new Set<string>();
  for (const { path, kind } of files)
    if (kind === 'file' && (await isPlaceholder(storage, path))) found.add(path);
  return found;
}
