import type { DeviceRules } from '#shared/devices/rules.ts';
import type { FileSystem } from '../../storage/folder/file-system.ts';
import { outOfRoom, overBudget, type Claim } from '../../sync/fit.ts';
import { keyOf, type HeldFile } from '../../sync/model.ts';
import type { Selected } from './selection.ts';
import { estimate } from './to-download.ts';

export interface Limits {
  rules: DeviceRules;
  fileSystem: FileSystem;
  /** Our audio on the device, by episode. */
  held: ReadonlyMap<string, HeldFile[]>;
  /** Foreign files that the sync removes. */
  goingSizes: readonly number[];
  unticked: ReadonlySet<string>;
}

/** Why each episode that the budget or the device has no room for is left out. */
export function applyLimits(
  selected: readonly Selected[],
  limits: Limits,
): { overBudget: Map<string, string>; outOfRoom: Map<string, string> } {
  const { rules, fileSystem, held, unticked } = limits;
  const claims = new Map(
    selected.map((each) => [each, claimOf(each, held.get(each.row.id) ?? [])]),
  );
  const isComing = ({ obstacle, pieces }: Selected): boolean =>
    obstacle === null && pieces.some(({ labels }) => !unticked.has(keyOf(labels)));
  // Episodes that cannot come yet take no room from those that can.
  const real = [...claims]
    .filter(([each, claim]) => claim.heldSizes.length > 0 || isComing(each))
    .map(([, claim]) => claim);
  const realIds = new Set(real.map(({ id }) => id));
  const inTheEnd = [...overBudget([...claims.values()], rules)].filter(([id]) => !realIds.has(id));
  const refused = new Map([...inTheEnd, ...overBudget(real, rules)]);

  const within = real.filter(({ id }) => !refused.has(id));
  const staying = new Set(within.map(({ id }) => id));
  const going = [...held]
    .filter(([id]) => !staying.has(id))
    .flatMap(([, files]) =>
      files.filter(({ file }) => !unticked.has(`file:${file.path}`)).map(({ file }) => file.size),
    );
  const { clusterBytes, maxFileBytes } = fileSystem;
  const freed = [...going, ...limits.goingSizes].reduce(
    (sum, size) => sum + Math.ceil(size / clusterBytes) * clusterBytes,
    0,
  );
  const freeBytes = (fileSystem.space?.freeBytes ?? Infinity) + freed;
  return {
    overBudget: refused,
    outOfRoom: outOfRoom(within, {
      freeBytes,
      clusterBytes,
      maxFileBytes,
      keepFreeBytes: rules.keepFreeBytes,
    }),
  };
}

function claimOf(
  { row, pinned, chain, original, obstacle, pieces }: Selected,
  held: readonly HeldFile[],
): Claim {
  const heldSizes = held.map(({ file }) => file.size);
  const irreplaceable = obstacle !== null && held.length > 0;
  const guess = estimate(row);
  // Estimates even for what is on the device, so that a budget comes out the same before and after a sync.
  const sizes =
    original && obstacle === null
      ? pieces.map(({ rendition }) => rendition?.estimatedBytes ?? original.size)
      : guess.sizes;
  const seconds = pieces.reduce(
    (sum, { labels }) => sum + (labels.seconds ?? guess.seconds / pieces.length),
    0,
  );
  return {
    id: row.id,
    pinned,
    chain,
    seconds,
    sizes: irreplaceable ? heldSizes : sizes,
    heldSizes,
    irreplaceable,
  };
}
