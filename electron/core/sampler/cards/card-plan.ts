import path from 'node:path';
import { plural } from '#shared/format.ts';
import { collisionKey } from '#shared/naming/safe-name.ts';
import { SlotDealer } from '#shared/sampler/layout.ts';
import { slotsOf } from '#shared/sampler/slots.ts';
import { samplerSpec } from '#shared/sampler/specs.ts';
import { parentOf } from '../../devices/disk.ts';
import type { FileSystem } from '../../devices/file-system.ts';
import type { Inventory } from '../../sync/inventory.ts';
import { entryFor, type Labels } from '../../sync/manifest.ts';
import { plainSource, type ForeignFile, type Plan, type WantedFile } from '../../sync/model.ts';
import { planSync } from '../../sync/planner.ts';
import { outOfRoom } from '../../sync/rules/fit.ts';
import { holdsPlaceholder, isPlaceholderPath } from '../radio.ts';
import { sliceFileOf } from '../render/slice-file.ts';
import { isInGroups, type ExportedPack, type PackFile } from './pack-files.ts';
import { isSound, isSystemPath } from './sounds.ts';

/** The Morphagene keeps its own state in it. */
const MODULE_STATE = /^options\.txt$/i;

export interface CardChoices {
  replace: boolean;
  groups?: string[];
  unticked: string[];
}

/** Where a file of the pack goes, or why it does not. */
interface Destination {
  file: PackFile;
  path: string;
  obstacle?: string;
}

const labelsAt = (place: string): Labels => ({
  kind: 'sample',
  episodeId: `sample:${collisionKey(place)}`,
  origin: '',
  details: '',
});

export async function planCard(
  pack: ExportedPack,
  inventory: Inventory,
  fileSystem: FileSystem,
  choices: CardChoices,
): Promise<{ plan: Plan; foreign: ForeignFile[]; warnings: string[] }> {
  const { replace, groups } = choices;
  const copies = await findCopies(pack, inventory, replace);
  const placeholders = await placeholdersOn(inventory);
  const hasState = inventory.files.some((file) => MODULE_STATE.test(file.path));
  const files = pack.files.filter((file) => !(hasState && MODULE_STATE.test(file.path)));
  const destinations: Destination[] = replace
    ? files.map((file) => ({ file, path: file.path }))
    : addedBeside({ ...pack, files }, inventory, copies, placeholders);

  const filled = new Set(
    destinations
      .filter((each) => !each.obstacle && isSound(each.path) && !isPlaceholderPath(each.path))
      .map((each) => parentOf(each.path)),
  );
  const home =
    pack.spec?.layout.kind === 'folder' && pack.spec.layout.folder !== ''
      ? [pack.spec.layout.folder]
      : groups;
  const wantedPaths = new Set(destinations.map((each) => collisionKey(each.path)));
  // Replace keeps out of the chosen banks' neighbours, and of a folder sampler's projects.
  const goes = (place: string): boolean =>
    replace
      ? !isSystemPath(place) &&
        !MODULE_STATE.test(place) &&
        (isInGroups(place, home) || wantedPaths.has(collisionKey(place)))
      : placeholders.has(place) && filled.has(parentOf(place));
  const foreign = inventory.foreign(({ path: place, kind }) =>
    kind === 'file' && goes(place) ? 'removable' : isSystemPath(place) ? 'hidden' : 'listed',
  );

  const goingBytes = [
    ...foreign.filter(({ standing }) => standing === 'removable'),
    ...inventory.held.filter(({ file }) => goes(file.path) && !copies.has(file.path)),
  ].reduce((sum, { file }) => sum + file.size, 0);
  const arriving = destinations.filter(
    (each) => each.obstacle === undefined && !copies.has(each.path),
  );
  const noRoom = outOfRoom(
    arriving.map(({ path: id, file }) => ({
      id,
      sizes: [file.local.size],
      heldSizes: [],
      pinned: false,
      chain: null,
      seconds: 0,
      irreplaceable: false,
    })),
    {
      ...fileSystem,
      freeBytes: (fileSystem.space?.freeBytes ?? Infinity) + goingBytes,
      keepFreeBytes: 0,
    },
  );
  const wanted = destinations.map(
    ({ file, path: place, obstacle = noRoom.get(place) }, order): WantedFile => ({
      labels: obstacle === undefined ? labelsAt(place) : labelsAt(`${place}?`),
      // A slot's name is the device's, so there is no second choice.
      candidates: (attempt) => (attempt === 0 ? place : null),
      source: obstacle === undefined ? plainSource(file.local) : null,
      reason:
        obstacle ??
        (place === file.path ? 'in the pack' : `in the pack as ${file.path}, which is taken`),
      order,
    }),
  );
  const wantedKeys = new Set(wanted.map(({ labels }) => labels.episodeId));
  const others = inventory.held.filter(({ entry }) => !wantedKeys.has(entry.episodeId));
  const staying = others
    .filter(({ file }) => !goes(file.path))
    .map(({ entry, file }): WantedFile => ({
      labels: labelsAt(entry.path),
      candidates: (attempt) => (attempt === 0 ? file.path : null),
      source: null,
      reason: 'copied earlier',
      order: 0,
    }));
  const unwanted = new Map(
    others.map(({ entry }) => [
      entry.episodeId,
      replace ? 'not in the pack' : 'a placeholder gives way',
    ]),
  );
  const { held, folders, unreachable } = inventory;
  const plan = planSync({
    wanted: [...wanted, ...staying],
    unwanted,
    held,
    unreachable,
    foreign,
    folders,
    removeForeign: true,
    unticked: new Set(choices.unticked),
  });
  return {
    plan,
    foreign,
    warnings: [...inventory.warnings, ...recordingWarnings(pack, plan, inventory)],
  };
}

/** The card's files that equal one of the pack's, by their path on the card. Whoever put them there, they are the pack's now. */
async function findCopies(
  { files }: ExportedPack,
  inventory: Inventory,
  inPlaceOnly: boolean,
): Promise<Map<string, PackFile>> {
  const { disk, workers, signal } = inventory.inspector;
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
          hashes.set(
            place,
            (await workers.run('fingerprint', { file: disk.absolute(place) }, signal)).hash,
          );
        if (hashes.get(place) !== file.local.hash) continue;
        copies.set(place, file);
        break;
      }
    }
  }
  const claims = inventory.unclaimed.flatMap(({ path: place, modifiedMs }) => {
    const copy = copies.get(place);
    return copy
      ? { ...entryFor(inventory.owner, place, labelsAt(place), copy.local), modifiedMs }
      : [];
  });
  await inventory.claim(claims);
  return copies;
}

async function placeholdersOn({ files, inspector: { disk } }: Inventory): Promise<Set<string>> {
  const found = new Set<string>();
  for (const { path: place, kind } of files) {
    if (
      kind === 'file' &&
      isPlaceholderPath(place) &&
      (await holdsPlaceholder(disk.absolute(place)))
    )
      found.add(place);
  }
  return found;
}

/** Add: what is on the card stays, and a sound whose slot is taken moves on to a free one. */
function addedBeside(
  { spec, options, files }: ExportedPack,
  inventory: Inventory,
  copies: ReadonlyMap<string, PackFile>,
  placeholders: ReadonlySet<string>,
): Destination[] {
  const existing = inventory.files
    .map((file) => file.path)
    .filter((place) => !placeholders.has(place));
  const taken = new Set(existing.map(collisionKey));
  const slots = slotsOf(spec ?? samplerSpec('blackbox'), options);
  const dealer = new SlotDealer(slots, existing);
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
      const place = dealer.deal(own, name.replace(options.layers > 1 ? /^\d_\d\d_/ : /^\d_/, ''));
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

function recordingWarnings(
  { spec }: ExportedPack,
  { steps }: Plan,
  { theirs }: Inventory,
): string[] {
  const copied = new Set(theirs.map(({ path: place, size }) => `${place} ${size}`));
  const recordings = steps
    .filter(
      ({ action, foreign }) =>
        action.kind === 'remove' &&
        foreign &&
        isSound(foreign.path) &&
        !isPlaceholderPath(foreign.path),
    )
    .filter(
      ({ action }) =>
        spec?.records === true || !copied.has(`${action.path} ${action.sizeBytes ?? 0}`),
    )
    .map(({ action }) => action.path);
  if (recordings.length === 0) return [];
  const what = spec?.records
    ? `may be recordings made on the ${spec.name}`
    : 'Podferry did not put there';
  return [
    `Replace removes ${plural(recordings.length, 'sound')} that ${what}: ${recordings.slice(0, 32).join(', ')}${recordings.length > 32 ? ', …' : '.'}`,
  ];
}
