import { useState } from 'react';
import type { OpenSound } from '#shared/contract/extras/waveform.ts';
import { clamp } from '#shared/numbers.ts';
import { act } from '../../../api/act.ts';
import { useAudition, type Audition } from '../audition.ts';
import {
  activeMarkers,
  movePoint,
  neighbour,
  placeEdge,
  timeOf,
  type Cut,
  type Point,
} from './cut.ts';
import { around, lengthOf, revealing, viewAt, zoomed, type Span } from './view.ts';

const SEEK_SECONDS = 5;

export const EDITOR_KEYS = {
  ' ': 'Play or pause',
  ',': 'Back 5 s',
  '.': 'Forward 5 s',
  '[': 'Previous marker',
  ']': 'Next marker',
  i: 'Start here',
  o: 'End here',
  m: 'Add a marker',
  '+': 'Zoom in',
  '-': 'Zoom out',
  z: 'Zoom to the selection',
  '0': 'Show everything',
};
export type EditorKey = keyof typeof EDITOR_KEYS;

export interface Editing {
  sound: OpenSound;
  seconds: number;
  cut: Cut;
  setCut: (change: (cut: Cut) => Cut) => void;
}

export interface Editor extends Editing {
  audition: Audition;
  view: Span;
  setView: (view: Span) => void;
  snaps: boolean;
  setSnaps: (snaps: boolean) => void;
  move: (point: Point, time: number) => void;
  /** For a point that has come to rest at `time`. */
  snap: (point: Point, time: number, direction?: -1 | 0 | 1) => void;
  reveal: (time: number) => void;
  seek: (time: number) => void;
  addMarker: (time: number) => void;
  commands: Record<EditorKey, () => void>;
}

export function useEditor(editing: Editing): Editor {
  const { sound, seconds, cut, setCut } = editing;
  const audition = useAudition(sound);
  const isWhole = cut.start === 0 && cut.end >= seconds;
  const [chosen, setView] = useState(isWhole ? null : around(cut.start, cut.end, Infinity));
  const [snaps, setSnaps] = useState(true);
  const view = viewAt(chosen?.from ?? 0, chosen ? lengthOf(chosen) : seconds, seconds);

  const reveal = (time: number): void => setView(revealing(view, time, seconds));
  const move = (point: Point, time: number): void =>
    setCut((now) => movePoint(now, point, time, seconds));

  function snap(point: Point, time: number, direction: -1 | 0 | 1 = 0): void {
    if (!snaps || point === 'fadeIn' || point === 'fadeOut' || time <= 0 || time >= seconds) return;
    void act('waveform.snap', { key: sound.key, seconds: time, direction }).then((crossing) =>
      // The point may have been moved again meanwhile.
      setCut((now) =>
        crossing !== undefined && timeOf(now, point) === time
          ? movePoint(now, point, crossing, seconds)
          : now,
      ),
    );
  }
  function seek(time: number): void {
    audition.seek(clamp(time, 0, seconds));
    reveal(audition.position);
  }
  function addMarker(time: number): void {
    if (time <= cut.start || time >= cut.end || cut.markers.includes(time)) return;
    setCut((now) => ({ ...now, markers: [...now.markers, time] }));
    snap(cut.markers.length, time);
  }
  function setEdge(edge: 'start' | 'end'): void {
    const { position } = audition;
    setCut((now) => placeEdge(now, edge, position, seconds));
    snap(edge, position);
  }
  function jump(direction: -1 | 1): void {
    const slack = audition.state.getState().isPlaying ? 0.5 : 0;
    const stops = [cut.start, ...activeMarkers(cut), cut.end];
    seek(neighbour(stops, audition.position, direction, slack) ?? audition.position);
  }
  function zoom(factor: number): void {
    const { position } = audition;
    const isInView = position >= view.from && position <= view.to;
    setView(zoomed(view, factor, isInView ? position : (view.from + view.to) / 2, seconds));
  }
  function toggle(): void {
    // Outside the selection, play on to the end, so that the user can find the next part to cut.
    const { position } = audition;
    const isOutside = position > 0 && (position < cut.start || position > cut.end);
    audition.toggle(isOutside ? { start: position, end: seconds } : cut);
  }

  const commands = {
    ' ': toggle,
    ',': () => seek(audition.position - SEEK_SECONDS),
    '.': () => seek(audition.position + SEEK_SECONDS),
    '[': () => jump(-1),
    ']': () => jump(1),
    i: () => setEdge('start'),
    o: () => setEdge('end'),
    m: () => addMarker(audition.position),
    '+': () => zoom(2),
    '-': () => zoom(0.5),
    z: () => setView(around(cut.start, cut.end, seconds)),
    '0': () => setView(null),
  };
  return {
    ...editing,
    audition,
    view,
    setView,
    snaps,
    setSnaps,
    move,
    snap,
    reveal,
    seek,
    addMarker,
    commands,
  };
}
