import type { DeviceRules } from '#shared/devices/rules.ts';
import { Inventory } from '../../sync/inventory.ts';
import { keyOf, type HeldFile } from '../../sync/model.ts';
import type { ChosenEpisode } from './choose.ts';
import type { LengthGuess } from './edits/lengths.ts';
import type { EpisodeCopy } from './episode-copies.ts';
import { bytesOnDisk, outOfRoom, overBudget, type SpaceNeed } from './fit.ts';
import { estimate } from './to-download.ts';

export interface Limits {
  rules: DeviceRules;
  /** Our audio on the device, by episode. */
  held: ReadonlyMap<string, HeldFile[]>;
  /** Foreign files that the sync removes. */
  goingSizes: readonly number[];
  unticked: ReadonlySet<string>;
  /** For episodes that are not downloaded. */
  guessLength: LengthGuess;
}

/** Why each episode that the budget or the device has no room for is left out. */
export function applyLimits(
  copies: readonly EpisodeCopy[],
  { capabilities, space }: Inventory,
  limits: Limits,
): { overBudget: Map<string, string>; outOfRoom: Map<string, string> } {
  const { rules, held, unticked } = limits;
  const episodes = [...Map.groupBy(copies, ({ episode }) => episode)].map(([episode, parts]) => ({
    need: needOf(episode, parts, held.get(episode.row.id) ?? [], limits.guessLength),
    isComing: parts.some(
      ({ obstacle, labels }) => obstacle === null && !unticked.has(keyOf(labels)),
    ),
  }));
  // Episodes that cannot come yet take no room from those that can.
  const real = episodes
    .filter(({ need, isComing }) => need.heldSizes.length > 0 || isComing)
    .map(({ need }) => need);
  const realIds = new Set(real.map(({ id }) => id));
  const all = episodes.map(({ need }) => need);
  const inTheEnd = [...overBudget(all, rules)].filter(([id]) => !realIds.has(id));
  const refused = new Map([...inTheEnd, ...overBudget(real, rules)]);

  const within = real.filter(({ id }) => !refused.has(id));
  const staying = new Set(within.map(({ id }) => id));
  const going = [...held]
    .filter(([id]) => !staying.has(id))
    .flatMap(([, files]) =>
      files.filter(({ file }) => !unticked.has(`file:${file.path}`)).map(({ file }) => file.size),
    );
  const freed = bytesOnDisk([...going, ...limits.goingSizes], capabilities.clusterBytes);
  const freeBytes = (space?.freeBytes ?? Infinity) + freed;
  return {
    overBudget: refused,
    outOfRoom: outOfRoom(within, {
      ...capabilities,
      freeBytes,
      keepFreeBytes: rules.keepFreeBytes,
    }),
  };
}

function needOf(
  { row, pinned, chain }: ChosenEpisode,
  parts: readonly EpisodeCopy[],
  held: readonly HeldFile[],
  guessLength: LengthGuess,
): SpaceNeed {
  const heldSizes = held.map(({ file }) => file.size);
  const canWrite = parts.every(({ obstacle }) => obstacle === null);
  const irreplaceable = !canWrite && held.length > 0;
  const guess = estimate(row);
  // Estimates even for what is on the device, so that a budget comes out the same before and after a sync.
  const sizes = canWrite
    ? parts.map(({ rendition, original }) => rendition?.estimatedBytes ?? original?.size ?? 0)
    : guess.sizes;
  const seconds = parts.reduce(
    (sum, { labels }) => sum + (labels.seconds ?? guessLength(row, guess.seconds) / parts.length),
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
