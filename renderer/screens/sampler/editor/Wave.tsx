import { useEffect, useRef, type CSSProperties, type ReactNode } from 'react';
import type WaveSurfer from 'wavesurfer.js';
import { FULL_SCALE } from '#shared/contract/extras/waveform.ts';
import { clamp } from '#shared/numbers.ts';
import { reportError } from '../../../api/act.ts';
import type { Waveform } from './use-waveform.ts';
import type { Span } from './view.ts';

/** Where a stretch of time lies in a view. */
export function placeOf(view: Span, from: number, to = from): CSSProperties {
  const percent = (seconds: number): string => `${(seconds / (view.to - view.from)) * 100}%`;
  return { left: percent(from - view.from), ...(to > from && { width: percent(to - from) }) };
}

/** The level that fills a waveform's height: a quiet sound is drawn up to eight times larger. */
export function scaleOf(peaks: readonly number[]): number {
  return Math.max(FULL_SCALE / 8, ...peaks.map(Math.abs));
}

/** One outline through the highs and back through the lows, so that single samples make a line. */
function trace([peaks = []]: (Float32Array | number[])[], context: CanvasRenderingContext2D): void {
  const { width, height } = context.canvas;
  const columns = peaks.length / 2;
  const point = (column: number, side: 0 | 1): [number, number] => [
    (column / (columns - 1)) * width,
    ((1 - (peaks[column * 2 + side] ?? 0)) * height) / 2 + (side ? -0.6 : 0.6),
  ];
  context.beginPath();
  for (let column = 0; column < columns; column += 1) context.lineTo(...point(column, 1));
  for (let column = columns - 1; column >= 0; column -= 1) context.lineTo(...point(column, 0));
  context.fill();
}

interface WaveProps {
  waveform: Waveform | undefined;
  view: Span;
  scale?: number;
}

/** wavesurfer.js is given the peaks of the visible span alone, and no audio. */
export function Wave({ waveform, view, scale = FULL_SCALE }: WaveProps): ReactNode {
  const container = useRef<HTMLDivElement>(null);
  const surfer = useRef<Promise<WaveSurfer>>(null);
  useEffect(() => {
    const element = container.current;
    if (!element) return;
    const made = import('wavesurfer.js').then(({ default: WaveSurfer }) =>
      WaveSurfer.create({
        container: element,
        height: 'auto',
        // Reads well on both themes, since a canvas does not follow CSS.
        waveColor: '#3f9cbd',
        progressColor: '#3f9cbd',
        cursorWidth: 0,
        interact: false,
        hideScrollbar: true,
        renderFunction: trace,
      }),
    );
    surfer.current = made;
    return () => void made.then((each) => each.destroy());
  }, []);
  useEffect(() => {
    if (!waveform) return;
    const peaks = Float32Array.from(waveform.peaks, (value) => clamp(value / scale, -1, 1));
    surfer.current?.then((each) => each.load('', [peaks], 1)).catch(reportError);
  }, [waveform, scale]);
  // Until the peaks of a new view arrive, the old waveform is moved and stretched into place.
  const length = view.to - view.from;
  const transform =
    waveform &&
    `translateX(${((waveform.from - view.from) / length) * 100}%) scaleX(${(waveform.to - waveform.from) / length})`;
  return <div ref={container} className="wave" style={{ transform }} aria-hidden />;
}
