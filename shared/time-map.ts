/** A piece of the source file, in its own seconds. */
export interface Stretch {
  startSeconds: number;
  endSeconds: number;
}

/** How a processed file's time relates to its source's. Plain data, because manifests store it. */
export interface TimeMap {
  /** Inserted in front, in the file's seconds. The speed does not apply to it. */
  leadSeconds: number;
  /** What the file holds of the source, in order and without overlap. */
  kept: Stretch[];
  speed: number;
}

/** A time that was cut out maps to the join that replaced it. */
export function toFileSeconds({ leadSeconds, kept, speed }: TimeMap, seconds: number): number {
  const before = kept.reduce(
    (sum, { startSeconds, endSeconds }) =>
      sum + Math.max(0, Math.min(seconds, endSeconds) - startSeconds),
    0,
  );
  return leadSeconds + before / speed;
}

/** A time in the lead maps to the first kept moment, and a join to the moment after it. */
export function toSourceSeconds({ leadSeconds, kept, speed }: TimeMap, seconds: number): number {
  let left = Math.max(0, seconds - leadSeconds) * speed;
  for (const { startSeconds, endSeconds } of kept) {
    if (left < endSeconds - startSeconds) return startSeconds + left;
    left -= endSeconds - startSeconds;
  }
  return kept.at(-1)?.endSeconds ?? 0;
}

export function fileSeconds({ leadSeconds, kept, speed }: TimeMap): number {
  return leadSeconds + totalSeconds(kept) / speed;
}

export function totalSeconds(stretches: readonly Stretch[]): number {
  return stretches.reduce((sum, each) => sum + each.endSeconds - each.startSeconds, 0);
}

/** Sorts, joins stretches that touch or overlap, and drops empty ones. */
export function mergeStretches(stretches: readonly Stretch[]): Stretch[] {
  const merged: Stretch[] = [];
  const sorted = [...stretches].sort((a, b) => a.startSeconds - b.startSeconds);
  for (const { startSeconds, endSeconds } of sorted) {
    if (!(endSeconds > startSeconds)) continue;
    const last = merged.at(-1);
    if (last && startSeconds <= last.endSeconds)
      last.endSeconds = Math.max(last.endSeconds, endSeconds);
    else merged.push({ startSeconds, endSeconds });
  }
  return merged;
}

/** What is left of `from` without `removed`. Neither needs to be in order. */
export function subtractStretches(
  from: readonly Stretch[],
  removed: readonly Stretch[],
): Stretch[] {
  const gaps = mergeStretches(removed);
  return mergeStretches(from).flatMap(({ startSeconds, endSeconds }) => {
    const left: Stretch[] = [];
    let at = startSeconds;
    for (const gap of gaps) {
      if (gap.endSeconds <= at || gap.startSeconds >= endSeconds) continue;
      if (gap.startSeconds > at) left.push({ startSeconds: at, endSeconds: gap.startSeconds });
      at = gap.endSeconds;
    }
    return at < endSeconds ? [...left, { startSeconds: at, endSeconds }] : left;
  });
}

/** A `TimeMap` as manifests hold it. Trimmed silence makes hundreds of stretches a file. */
export interface PackedTimeMap extends Omit<TimeMap, 'kept'> {
  /** Milliseconds left out and kept, in turn, with spaces between them. */
  steps: string;
}

export function packTimeMap({ leadSeconds, kept, speed }: TimeMap): PackedTimeMap {
  const edges = kept.flatMap(({ startSeconds, endSeconds }) =>
    [startSeconds, endSeconds].map((seconds) => Math.round(seconds * 1000)),
  );
  const steps = edges.map((edge, at) => edge - (edges[at - 1] ?? 0)).join(' ');
  return { leadSeconds, speed, steps };
}

export function unpackTimeMap({ leadSeconds, speed, steps }: PackedTimeMap): TimeMap {
  let edge = 0;
  const edges = steps.split(' ').map((step) => (edge += Number(step)) / 1000);
  const kept = edges.flatMap((endSeconds, at) =>
    at % 2 === 1 ? { startSeconds: edges[at - 1] ?? 0, endSeconds } : [],
  );
  return { leadSeconds, kept, speed };
}
