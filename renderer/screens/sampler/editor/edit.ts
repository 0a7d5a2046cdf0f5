import type { Edit } from '#shared/sampler/pack.ts';
import type { Cut } from './cut.ts';

const MAX_MARKERS = 10_000;

export interface Source {
  seconds: number;
  cues: readonly number[];
  transients: readonly number[];
}

function markersOf({ markers, from }: Edit, end: number, source: Source): number[] {
  switch (markers.mode) {
    case 'manual':
      return markers.times;
    case 'grid': {
      const length = Math.min(Math.floor((end - from) / markers.seconds), MAX_MARKERS);
      return Array.from({ length }, (_, at) => from + (at + 1) * markers.seconds);
    }
    case 'source':
      return source.cues.slice(0, MAX_MARKERS);
    case 'transients':
      return source.transients.slice(0, MAX_MARKERS);
    case 'none':
      return [];
  }
}

export function cutOf(edit: Edit, source: Source): Cut {
  const { from, to, fadeIn, fadeOut } = edit;
  const end = Math.min(to ?? Infinity, source.seconds);
  const markers = markersOf(edit, end, source);
  return { start: Math.min(from, end), end, fadeIn, fadeOut, markers };
}

/** Editing an automatic marker turns all the markers into manual ones. */
export function withCut(edit: Edit, source: Source, change: (cut: Cut) => Cut): Edit {
  const before = cutOf(edit, source);
  const { start, end, fadeIn, fadeOut, markers } = change(before);
  return {
    ...edit,
    from: start,
    to: end < source.seconds ? end : null,
    fadeIn,
    fadeOut,
    markers: markers === before.markers ? edit.markers : { mode: 'manual', times: markers },
  };
}
