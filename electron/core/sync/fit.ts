import type { DeviceRules } from '#shared/devices/rules.ts';
import { formatBytes, formatDuration } from '#shared/format.ts';
import { sum } from '#shared/numbers.ts';

/** An episode's claim to room on a device. */
export interface Claim {
  id: string;
  pinned: boolean;
  /** Once one of a chain is left out, so are those after it. */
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
const BYTES_A_RECORD = 2000;

/** Goes through the claims in order, and says why each that is refused is. */
function admit(
  claims: readonly Claim[],
  objection: (claim: Claim) => string | null,
  take: (claim: Claim) => void,
): Map<string, string> {
  const refused = new Map<string, string>();
  const broken = new Set<string | null>();
  for (const claim of claims) {
    const waits = claim.chain !== null && broken.has(claim.chain) && claim.heldSizes.length === 0;
    const reason = claim.irreplaceable
      ? null
      : (objection(claim) ?? (waits ? 'waits for an earlier episode that does not fit' : null));
    if (reason === null) take(claim);
    else refused.set(claim.id, reason);
    if (reason !== null) broken.add(claim.chain);
  }
  return refused;
}

export function overBudget(
  claims: readonly Claim[],
  { budgetBytes, budgetHours }: DeviceRules,
): Map<string, string> {
  let bytes = 0;
  let seconds = 0;
  return admit(
    claims,
    (claim) => {
      if (budgetBytes !== null && bytes + sum(claim.sizes) > budgetBytes)
        return `over the budget of ${formatBytes(budgetBytes)}`;
      const isOver = budgetHours !== null && seconds + claim.seconds > budgetHours * 3600;
      return isOver ? `over the budget of ${formatDuration(budgetHours * 3600)}` : null;
    },
    (claim) => {
      bytes += sum(claim.sizes);
      seconds += claim.seconds;
    },
  );
}

/**
 * `room.freeBytes` includes what the sync frees anyway. What is on the device gives way only to
 * pinned episodes, and to the space that is to be kept free.
 */
export function outOfRoom(claims: readonly Claim[], room: Room): Map<string, string> {
  const { clusterBytes, keepFreeBytes, maxFileBytes } = room;
  const onDisk = (sizes: readonly number[]): number =>
    sum(sizes.map((size) => Math.ceil(size / clusterBytes) * clusterBytes));
  const standing = (claim: Claim): number =>
    claim.irreplaceable ? 0 : claim.pinned ? 1 : claim.heldSizes.length > 0 ? 2 : 3;
  let left = room.freeBytes - keepFreeBytes + sum(claims.map((claim) => onDisk(claim.heldSizes)));
  const spare =
    SPARE_CLUSTERS * clusterBytes +
    BYTES_A_RECORD * sum(claims.map(({ heldSizes }) => heldSizes.length));
  const costOf = ({ sizes, heldSizes }: Claim): number =>
    onDisk(sizes) + (heldSizes.length > 0 ? 0 : BYTES_A_RECORD * sizes.length);
  return admit(
    claims.toSorted((a, b) => standing(a) - standing(b)),
    (claim) => {
      if (claim.sizes.some((size) => size > maxFileBytes))
        return 'larger than the 4 GiB that FAT32 allows for a file';
      const isHeld = claim.heldSizes.length > 0;
      const usable = isHeld ? left : left - spare;
      if ((isHeld ? onDisk(claim.heldSizes) : costOf(claim)) <= usable) return null;
      if (isHeld)
        return keepFreeBytes > 0
          ? `makes room, to keep ${formatBytes(keepFreeBytes)} free`
          : 'makes room for pinned episodes';
      const beyond = keepFreeBytes > 0 ? ` beyond the ${formatBytes(keepFreeBytes)} kept free` : '';
      return `does not fit: it needs ${formatBytes(onDisk(claim.sizes))}, and the device has ${formatBytes(Math.max(usable, 0))} of space left${beyond}`;
    },
    // A larger version that finds no room fails by itself, and pushes nothing out.
    (claim) =>
      (left -=
        claim.heldSizes.length > 0
          ? Math.min(costOf(claim), onDisk(claim.heldSizes))
          : costOf(claim)),
  );
}
