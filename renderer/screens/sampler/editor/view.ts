import { clamp } from '#shared/numbers.ts';

const CLOSEST_SECONDS = 0.005;
const TICK_STEPS = [
  0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900,
  1800, 3600,
];
const MAX_TICKS = 9;

export interface Span {
  from: number;
  to: number;
}

export const lengthOf = ({ from, to }: Span): number => to - from;

/** A view that stays inside a source of that many seconds. */
export function viewAt(from: number, length: number, seconds: number): Span {
  const fitting = Math.min(Math.max(length, CLOSEST_SECONDS), seconds);
  const start = clamp(from, 0, seconds - fitting);
  return { from: start, to: start + fitting };
}

/** `anchor` keeps its place on screen. */
export function zoomed(view: Span, factor: number, anchor: number, seconds: number): Span {
  const length = Math.max(lengthOf(view) / factor, CLOSEST_SECONDS);
  return viewAt(anchor - ((anchor - view.from) / lengthOf(view)) * length, length, seconds);
}

export function revealing(view: Span, time: number, seconds: number): Span {
  if (time >= view.from && time <= view.to) return view;
  return viewAt(time - lengthOf(view) / 2, lengthOf(view), seconds);
}

export function around(start: number, end: number, seconds: number): Span {
  return viewAt(start - (end - start) * 0.15, (end - start) * 1.3, seconds);
}

/** Round times for the ruler, and the decimals that tell them apart. */
export function ticksOf(view: Span): { times: number[]; digits: number } {
  const length = lengthOf(view);
  const step =
    TICK_STEPS.find((each) => length / each <= MAX_TICKS) ??
    Math.ceil(length / MAX_TICKS / 3600) * 3600;
  const first = Math.ceil(view.from / step);
  const count = Math.ceil((view.to - length * 0.05) / step) - first;
  return {
    times: Array.from({ length: count }, (_, at) => (first + at) * step),
    digits: Math.max(0, Math.ceil(-Math.log10(step))),
  };
}
