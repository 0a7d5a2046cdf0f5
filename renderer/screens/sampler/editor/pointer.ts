import type { KeyboardEvent, PointerEvent } from 'react';
import { clamp } from '#shared/numbers.ts';
import { DIRECTIONS } from '../../../text/keys.ts';
import { lengthOf, type Span } from './view.ts';

const CLICK_PIXELS = 3;

export function timeAt(element: Element, clientX: number, view: Span): number {
  const { left, width } = (element.closest('.track') ?? element).getBoundingClientRect();
  return view.from + clamp((clientX - left) / width, 0, 1) * lengthOf(view);
}

interface Gesture {
  move: (time: number, origin: number) => void;
  drop?: (time: number, origin: number) => void;
  click?: (time: number) => void;
}

/** Follows a press on a track until it is released, in seconds. */
export function followPointer(
  press: PointerEvent<HTMLElement>,
  view: Span,
  gesture: Gesture,
): void {
  if (press.button !== 0) return;
  const { currentTarget: element, clientX } = press;
  const origin = timeAt(element, clientX, view);
  const listening = new AbortController();
  const options = { signal: listening.signal };
  let isDrag = false;
  function onMove(event: MouseEvent): void {
    isDrag ||= Math.abs(event.clientX - clientX) > CLICK_PIXELS;
    if (isDrag) gesture.move(timeAt(element, event.clientX, view), origin);
  }
  function onUp(event: MouseEvent): void {
    if (isDrag) gesture.drop?.(timeAt(element, event.clientX, view), origin);
    else gesture.click?.(origin);
  }
  element.setPointerCapture(press.pointerId);
  element.addEventListener('pointermove', onMove, options);
  element.addEventListener('pointerup', onUp, options);
  element.addEventListener('lostpointercapture', () => listening.abort(), options);
}

/** Where a key moves a slider from `time`. An arrow steps by a hundredth of `scale`, or with Shift a tenth. */
export function keyTarget(
  event: KeyboardEvent,
  time: number,
  scale: number,
  end: number,
): number | undefined {
  const direction = event.altKey ? undefined : DIRECTIONS[event.key];
  if (direction === undefined) return { Home: 0, End: end }[event.key];
  return time + (direction * scale) / (event.shiftKey ? 10 : 100);
}
