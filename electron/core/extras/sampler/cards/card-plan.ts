import { collisionKey } from '#shared/naming/safe-name.ts';
import { parentOf } from '../../../storage/paths.ts';
import type { Inventory } from '../../../sync/inventory.ts';
import { plainSource, type ForeignFile, type Plan, type WantedFile } from '../../../sync/model.ts';
import { planSync } from '../../../sync/planner.ts';
import { outOfRoom } from '../../../workflows/device-sync/fit.ts';
import { isPlaceholderPath } from '../radio.ts';
import { addedBeside, type Destination } from './add-beside.ts';
import { findCopies, labelsAt, placeholdersOn } from './card-contents.ts';
import { isInGroups, type ExportedPack } from './pack-files.ts';
import { recordingWarnings } from './recordings.ts';
import { isSound, isSystemPath } from './sounds.ts';

/** The Morphagene keeps its own state in it. */
const MODULE_STATE = /^options\.txt$/i;

export interface CardChoices {
  replace: boolean;
  groups?: string[];
  unticked: string[];
}

export async function planCard(
  pack: ExportedPack,
  inventory: Inventory,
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
  const ownFolders =
    pack.spec?.layout.kind === 'folder' && pack.spec.layout.folder !== ''
      ? [pack.spec.layout.folder]
      : groups;
  const wantedPaths = new Set(destinations.map((each) => collisionKey(each.path)));
  // Replace keeps out of the chosen banks' neighbours, and of a folder sampler's projects.
  const goes = (place: string): boolean =>
    replace
      ? !isSystemPath(place) &&
        !MODULE_STATE.test(place) &&
        (isInGroups(place, ownFolders) || wantedPaths.has(collisionKey(place)))
      : placeholders.has(place) && filled.has(parentOf(place));
  const foreign = inventory.foreign(({ path: place, kind }) =>
    kind === 'file' && goes(place) ? 'removable' : isSystemPath(place) ? 'hidden' : 'listed',
  );

  const goingBytes = [
    ...foreign.filter(({ treatment }) => treatment === 'removable'),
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
      ...inventory.capabilities,
      freeBytes: (inventory.space?.freeBytes ?? Infinity) + goingBytes,
      keepFreeBytes: 0,
    },
  );
  const wanted = destinations.map(
    ({ file, path: place, obstacle = noRoom.get(place) }, order): WantedFile => ({
      labels: obstacle === undefined ? labelsAt(place) : labelsAt(`${place}?`),
      // A slot's name is the device's, so there is no second choice.
      candidates: (attempt) => (attempt === 0 ? place : null),
      source:
        obstacle === undefined
          ? { ...plainSource(file.local), changedReason: 'differs from the pack' }
          : null,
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
