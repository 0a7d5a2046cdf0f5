import type { KeyboardEvent, ReactNode } from 'react';
import { DIRECTIONS } from '../../../text/keys.ts';
import { formatTime } from '../../../text/time.ts';
import { lengthOf } from './view.ts';
import { placeOf } from './Wave.tsx';
import { movePoint, timeOf, type Point } from './cut.ts';
import { followPointer, keyTarget } from './pointer.ts';
import type { Editor } from './use-editor.ts';

interface HandleProps {
  editor: Editor;
  point: Point;
  label: string;
}

/** An edge, a fade or a marker, for the pointer and the keyboard alike. */
export function Handle({ editor, point, label }: HandleProps): ReactNode {
  const { cut, view, seconds, move, snap, reveal } = editor;
  const time = timeOf(cut, point);
  const isMarker = typeof point === 'number';

  function remove(handle: Element): void {
    handle.parentElement?.querySelector<HTMLElement>('.track-surface')?.focus();
    editor.setCut((now) => ({
      ...now,
      markers: now.markers.filter((_, index) => index !== point),
    }));
  }
  function onKeyDown(event: KeyboardEvent): void {
    const target = keyTarget(event, time, lengthOf(view), seconds);
    if (target !== undefined) {
      move(point, target);
      reveal(timeOf(movePoint(cut, point, target, seconds), point));
    } else if (isMarker && ['Delete', 'Backspace'].includes(event.key)) remove(event.currentTarget);
    else return;
    event.preventDefault();
  }

  return (
    <div
      role="slider"
      tabIndex={0}
      className="handle"
      data-kind={isMarker ? 'marker' : point}
      style={placeOf(view, time)}
      title={label}
      aria-label={label}
      aria-valuemin={0}
      aria-valuemax={seconds}
      aria-valuenow={time}
      aria-valuetext={formatTime(time)}
      onFocus={() => reveal(time)}
      onKeyDown={onKeyDown}
      onKeyUp={({ key }) => DIRECTIONS[key] && snap(point, time, DIRECTIONS[key])}
      onDoubleClick={({ currentTarget }) => isMarker && remove(currentTarget)}
      onPointerDown={(event) =>
        followPointer(event, view, {
          move: (now, origin) => move(point, time + now - origin),
          drop: (now, origin) => snap(point, time + now - origin),
        })
      }
    />
  );
}
