import path from 'node:path';
import { collisionKey } from '#shared/naming/safe-name.ts';
import { SlotAllocator } from '#shared/sampler/layout.ts';
import { slotsOf } from '#shared/sampler/slots.ts';
import { samplerSpec } from '#shared/sampler/specs.ts';
import { sliceFileOf } from '../../../formats/wav/slice-file.ts';
import { parentOf } from '../../../storage/paths.ts';
import type { Inventory } from '../../../sync/inventory.ts';
import { isEmptyFile } from '../../../sync/model.ts';
import { isPlaceholderPath } from '../radio.ts';
import type { ExportedPack, PackFile } from './pack-files.ts';
import { isSound } from './sounds.ts';

/** Where a file of the pack goes, or why it does not. */
export interface Destination {
  file: PackFile;
  path: string;
  obstacle?: string;
}

/** Add: what is on the card stays, and a sound whose slot is taken moves on to a free one. */
export function addedBeside(
  { spec, options, files }: ExportedPack,
  inventory: Inventory,
  copies: ReadonlyMap<string, PackFile>,
  placeholders: ReadonlySet<string>,
): Destination[] {
  const cutShort = new Set(
    inventory.held.filter(({ likeness }) => likeness === 'cut-short').map(({ file }) => file),
  );
  const existing = inventory.files
    .filter((file) => !isEmptyFile(file) && !cutShort.has(file))
    .map((file) => file.path)
    .filter((place) => !placeholders.has(place));
  const taken = new Set(existing.map(collisionKey));
  const slots = slotsOf(spec ?? samplerSpec('blackbox'), options);
  const allocator = new SlotAllocator(slots, existing);
  const copyOf = new Map(Array.from(copies, ([place, file]) => [file, place]));
  const sounds = files
    .filter((file) => isSound(file.path) && !isPlaceholderPath(file.path))
    .map((file): Destination => {
      const copy = copyOf.get(file);
      if (copy !== undefined) return { file, path: copy };
      const { dir, name, ext } = path.posix.parse(file.path);
      if (slots.count === Infinity) {
        const names = Array.from({ length: taken.size + 1 }, (_, at) =>
          path.posix.join(dir, `${name}${at > 0 ? `-${at + 1}` : ''}${ext}`),
        );
        const free = names.find(
          (place) => ![place, sliceFileOf(place)].some((each) => taken.has(collisionKey(each))),
        ) as string;
        taken.add(collisionKey(free));
        return { file, path: free };
      }
      const [own = 0] = slots.takenBy([file.path]);
      const place = allocator.allocate(
        own,
        name.replace(options.layers > 1 ? /^\d_\d\d_/ : /^\d_/, ''),
      );
      return place
        ? { file, path: place.path }
        : {
            file,
            path: file.path,
            obstacle: `does not fit: all ${slots.count} slots of the card are taken`,
          };
    });
  const filled = new Set(
    [...existing, ...sounds.map((each) => each.path)].filter(isSound).map(parentOf),
  );
  const companions = files
    .filter((file) => !sounds.some((sound) => sound.file === file))
    .flatMap((file): Destination[] => {
      if (isPlaceholderPath(file.path) && filled.has(parentOf(file.path))) return [];
      const sound = sounds.find((each) => sliceFileOf(each.file.path) === file.path);
      const place = sound ? sliceFileOf(sound.path) : file.path;
      const isCopy =
        copyOf.get(file) === place ||
        inventory.held.some(({ entry }) => entry.path === place && entry.hash === file.local.hash);
      return [
        taken.has(collisionKey(place)) && !isCopy
          ? { file, path: place, obstacle: 'the card has one already, and Add keeps it' }
          : { file, path: place },
      ];
    });
  return [...sounds, ...companions];
}
