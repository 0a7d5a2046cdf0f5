import type { DeviceRules } from '#shared/devices/rules.ts';
import { formatBytes, formatDuration } from '#shared/format.ts';
import { sum } from '#shared/numbers.ts';

/** The space that an episode or a sample needs on a device. */
export interface SpaceNeed {
  id: string;
  pinned: boolean;
  /** Names a series: once one of it is left out, so are those after it. */
  chain: string | null;
  seconds: number;
  /** Of its files, as they would be. */
  sizes: number[];
  /** Of its files on the device now. */
  heldSizes: number[];
  /** The library cannot supply it, so it is never given up to make room. */
  irreplaceable: boolean;
}

export interface Room {
  freeBytes: number;
  clusterBytes: number;
  maxFileBytes: number;
  keepFreeBytes: number;
}

/** For the manifest and new folders, in clusters and in bytes a file. */
const SPARE_CLUSTERS = 4;
const BYTES_PER_ENTRY = 2000;

export function bytesOnDisk(sizes: readonly number[], clusterBytes: number): number {
  return sum(sizes.map((size) => Math.ceil(size / clusterBytes) * clusterBytes));
}

/** Goes through the needs in order, and gives the reason for each refusal. */
function admit(
  needs: readonly SpaceNeed[],
  objection: (need: SpaceNeed) => string | null,
  take: (need: SpaceNeed) => void,
): Map<string, string> {
  const refused = new Map<string, string>();
  const broken = new Set<string | null>();
  for (const need of needs) {
    const waits = need.chain !== null && broken.has(need.chain) && need.heldSizes.length === 0;
    const reason = need.irreplaceable
      ? null
      : (objection(need) ?? (waits ? 'waits for an earlier episode that does not fit' : null));
    if (reason === null) take(need);
    else refused.set(need.id, reason);
    if (reason !== null) broken.add(need.chain);
  }
  return refused;
}

export function overBudget(
  needs: readonly SpaceNeed[],
  { budgetBytes, budgetHours }: DeviceRules,
): Map<string, string> {
  let bytes = 0;
  let seconds = 0;
  return admit(
    needs,
    (need) => {
      if (budgetBytes !== null && bytes + sum(need.sizes) > budgetBytes)
        return `over the budget of ${formatBytes(budgetBytes)}`;
      const isOver = budgetHours !== null && seconds + need.seconds > budgetHours * 3600;
      return isOver ? `over the budget of ${formatDuration(budgetHours * 3600)}` : null;
    },
    (need) => {
      bytes += sum(need.sizes);
      seconds += need.seconds;
    },
  );
}

/**
 * `room.freeBytes` includes what the sync frees anyway. What is on the device gives way only to
 * pinned episodes, and to the space that is to be kept free.
 */
export function outOfRoom(needs: readonly SpaceNeed[], room: Room): Map<string, string> {
  const { clusterBytes, keepFreeBytes, maxFileBytes } = room;
  const onDisk = (sizes: readonly number[]): number => bytesOnDisk(sizes, clusterBytes);
  const priority = (need: SpaceNeed): number =>
    need.irreplaceable ? 0 : need.pinned ? 1 : need.heldSizes.length > 0 ? 2 : 3;
  let left = room.freeBytes - keepFreeBytes + sum(needs.map((need) => onDisk(need.heldSizes)));
  const spare =
    SPARE_CLUSTERS * clusterBytes +
    BYTES_PER_ENTRY * sum(needs.map(({ heldSizes }) => heldSizes.length));
  const costOf = ({ sizes, heldSizes }: SpaceNeed): number =>
    onDisk(sizes) + (heldSizes.length > 0 ? 0 : BYTES_PER_ENTRY * sizes.length);
  return admit(
    needs.toSorted((a, b) => priority(a) - priority(b)),
    (need) => {
      if (need.sizes.some((size) => size > maxFileBytes))
        return 'larger than the 4 GiB that FAT32 allows for a file';
      const isHeld = need.heldSizes.length > 0;
      const usable = isHeld ? left : left - spare;
      if ((isHeld ? onDisk(need.heldSizes) : costOf(need)) <= usable) return null;
      if (isHeld)
        return keepFreeBytes > 0
          ? `makes room, to keep ${formatBytes(keepFreeBytes)} free`
          : 'makes room for pinned episodes';
      const beyond = keepFreeBytes > 0 ? ` beyond the ${formatBytes(keepFreeBytes)} kept free` : '';
      return `does not fit: it needs ${formatBytes(onDisk(need.sizes))}, and the device has ${formatBytes(Math.max(usable, 0))} of space left${beyond}`;
    },
    // A larger version that finds no room fails by itself, and pushes nothing out.
    (need) =>
      (left -=
        need.heldSizes.length > 0 ? Math.min(costOf(need), onDisk(need.heldSizes)) : costOf(need)),
  );
}
