import { clamp } from '#shared/numbers.ts';

const MIN_SECONDS = 0.001;

/** What the editor changes, in seconds of the source. */
export interface Cut {
  start: number;
  end: number;
  fadeIn: number;
  fadeOut: number;
  /** In the order in which they were set, so that one keeps its index while it is dragged. */
  markers: number[];
}

/** Something on the waveform that can be moved. A number is a marker's index. */
export type Point = 'start' | 'end' | 'fadeIn' | 'fadeOut' | number;

export function timeOf(cut: Cut, point: Point): number {
  if (typeof point === 'number') return cut.markers[point] ?? 0;
  if (point === 'fadeIn') return cut.start + cut.fadeIn;
  if (point === 'fadeOut') return cut.end - cut.fadeOut;
  return cut[point];
}

/** The fades shrink to fit, and never overlap. */
export function select(cut: Cut, start: number, end: number): Cut {
  const fadeIn = Math.min(cut.fadeIn, end - start);
  return { ...cut, start, end, fadeIn, fadeOut: Math.min(cut.fadeOut, end - start - fadeIn) };
}

/** As far towards `time` as it can go in a source of that length. */
export function movePoint(cut: Cut, point: Point, time: number, seconds: number): Cut {
  const { start, end, fadeIn, fadeOut, markers } = cut;
  switch (point) {
    case 'start':
      return select(cut, clamp(time, 0, end - MIN_SECONDS), end);
    case 'end':
      return select(cut, start, clamp(time, start + MIN_SECONDS, seconds));
    case 'fadeIn':
      return { ...cut, fadeIn: clamp(time - start, 0, end - start - fadeOut) };
    case 'fadeOut':
      return { ...cut, fadeOut: clamp(end - time, 0, end - start - fadeIn) };
    default:
      return { ...cut, markers: markers.with(point, clamp(time, start, end)) };
  }
}

/** Unlike a drag, this may pass the other edge, which then goes to its end of the source. */
export function placeEdge(cut: Cut, edge: 'start' | 'end', time: number, seconds: number): Cut {
  const start = edge === 'end' && time <= cut.start ? 0 : cut.start;
  const end = edge === 'start' && time >= cut.end ? seconds : cut.end;
  return movePoint({ ...cut, start, end }, edge, time, seconds);
}

/** Those inside the selection, in order. */
export function activeMarkers({ markers, start, end }: Cut): number[] {
  return [...new Set(markers)].filter((time) => time > start && time < end).sort((a, b) => a - b);
}

/** Going back passes over a marker that was only just played, as a CD player does. */
export function neighbour(
  times: readonly number[],
  from: number,
  direction: -1 | 1,
  slack: number,
): number | undefined {
  return direction > 0
    ? times.find((time) => time > from + 1e-6)
    : times.findLast((time) => time < from - slack - 1e-6);
}
