import { useEffect, useRef, type KeyboardEvent, type ReactNode } from 'react';
import { useStore } from 'zustand';
import { formatTime } from '../../../text/time.ts';
import { Handle } from './Handle.tsx';
import { placeOf, scaleOf, Wave } from './Wave.tsx';
import { activeMarkers, select } from './cut.ts';
import { followPointer, keyTarget, timeAt } from './pointer.ts';
import type { Editor } from './use-editor.ts';
import { useWaveform, type Waveform } from './use-waveform.ts';
import { lengthOf, ticksOf, viewAt, zoomed, type Span } from './view.ts';

const MAX_HANDLES = 300;

/** Clipped to the view, since a browser cannot lay out a box that is hours wide when zoomed in. */
function Band({ view, from, to, name }: Span & { view: Span; name: string }): ReactNode {
  const [first, last] = [Math.max(from, view.from), Math.min(to, view.to)];
  return last > first && <div className={name} style={placeOf(view, first, last)} />;
}

function Playhead({ editor }: { editor: Editor }): ReactNode {
  const { audition, view, seconds, setCut, snap, seek, setView } = editor;
  const position = useStore(audition.state, (state) => state.position);
  useEffect(
    () =>
      audition.state.subscribe((now, before) => {
        const ranOut = now.isPlaying && before.position <= view.to && now.position > view.to;
        if (ranOut) setView(viewAt(now.position, lengthOf(view), seconds));
      }),
    [audition, view, seconds, setView],
  );
  function onKeyDown(event: KeyboardEvent): void {
    const target = keyTarget(event, position, lengthOf(view), seconds);
    if (target === undefined) return;
    event.preventDefault();
    seek(target);
  }
  return (
    <>
      <div
        role="slider"
        tabIndex={0}
        className="track-surface"
        aria-label="Playhead"
        aria-valuemin={0}
        aria-valuemax={seconds}
        aria-valuenow={position}
        aria-valuetext={formatTime(position, 1)}
        onKeyDown={onKeyDown}
        onDoubleClick={(event) =>
          editor.addMarker(timeAt(event.currentTarget, event.clientX, view))
        }
        onPointerDown={(event) =>
          followPointer(event, view, {
            click: seek,
            move: (a, b) =>
              setCut((cut) => (a === b ? cut : select(cut, Math.min(a, b), Math.max(a, b)))),
            drop(a, b) {
              snap('start', Math.min(a, b));
              snap('end', Math.max(a, b));
              audition.seek(0);
            },
          })
        }
      />
      <div className="playhead" style={placeOf(view, position)} />
    </>
  );
}

export function Detail({ editor, whole }: { editor: Editor; whole: Waveform }): ReactNode {
  const { sound, view, cut, seconds, setView } = editor;
  const isZoomed = view.from > whole.from || view.to < whole.to;
  const { waveform: closeUp, error } = useWaveform(sound.key, view, isZoomed);
  const waveform = isZoomed ? closeUp : whole;
  const track = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const element = track.current;
    // React's own wheel listener is passive, and could not keep the page from scrolling.
    function onWheel(event: WheelEvent): void {
      if (!element) return;
      event.preventDefault();
      const sideways = event.shiftKey ? event.deltaX + event.deltaY : event.deltaX;
      const length = lengthOf(view);
      setView(
        event.shiftKey || Math.abs(sideways) > Math.abs(event.deltaY)
          ? viewAt(view.from + (sideways / element.clientWidth) * length, length, seconds)
          : zoomed(view, 2 ** (-event.deltaY / 240), timeAt(element, event.clientX, view), seconds),
      );
    }
    element?.addEventListener('wheel', onWheel, { passive: false });
    return () => element?.removeEventListener('wheel', onWheel);
  }, [view, seconds, setView]);

  const { times, digits } = ticksOf(view);
  const x = (time: number): number => (time - view.from) / lengthOf(view);
  const order = activeMarkers(cut);
  const shown = cut.markers
    .map((time, index) => ({ time, index }))
    .filter(
      ({ time }) => time >= cut.start && time <= cut.end && x(time) > -0.05 && x(time) < 1.05,
    );
  return (
    <div>
      <div className="ruler" aria-hidden>
        {times.map((time) => (
          <span key={time} style={placeOf(view, time)}>
            {formatTime(time, digits)}
          </span>
        ))}
      </div>
      <div
        ref={track}
        className="track track-detail"
        aria-busy={waveform?.isDone !== true && error === null}
      >
        <Wave waveform={waveform ?? whole} view={view} scale={scaleOf(whole.peaks)} />
        <Band view={view} from={0} to={cut.start} name="outside" />
        <Band view={view} from={cut.end} to={seconds} name="outside" />
        <svg className="fades" viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden>
          {cut.fadeIn > 0 && <path d={`M${x(cut.start)} 0V1L${x(cut.start + cut.fadeIn)} 0`} />}
          {cut.fadeOut > 0 && <path d={`M${x(cut.end)} 0V1L${x(cut.end - cut.fadeOut)} 0`} />}
        </svg>
        <Playhead editor={editor} />
        <Handle editor={editor} point="start" label="Selection start" />
        <Handle editor={editor} point="fadeIn" label="End of the fade-in" />
        {shown.length > MAX_HANDLES ? (
          <span className="tag track-note">Zoom in to see the markers</span>
        ) : (
          shown.map(({ time, index }) => (
            <Handle
              key={index}
              editor={editor}
              point={index}
              label={
                order.includes(time) ? `Marker ${order.indexOf(time) + 1}` : 'Marker at the edge'
              }
            />
          ))
        )}
        <Handle editor={editor} point="fadeOut" label="Start of the fade-out" />
        <Handle editor={editor} point="end" label="Selection end" />
      </div>
    </div>
  );
}

export function Overview({ editor, waveform }: { editor: Editor; waveform: Waveform }): ReactNode {
  const { view, seconds, cut, setView } = editor;
  const whole = { from: 0, to: seconds };
  const length = lengthOf(view);
  const centre = (time: number): void => setView(viewAt(time - length / 2, length, seconds));
  function onKeyDown(event: KeyboardEvent): void {
    const from = keyTarget(event, view.from, length * 10, seconds);
    if (from === undefined) return;
    event.preventDefault();
    setView(viewAt(from, length, seconds));
  }
  return (
    <div
      role="slider"
      tabIndex={0}
      className="track track-overview"
      aria-label="Overview"
      aria-valuemin={0}
      aria-valuemax={seconds}
      aria-valuenow={view.from}
      aria-valuetext={`${formatTime(view.from, 1)} to ${formatTime(view.to, 1)}`}
      onKeyDown={onKeyDown}
      onPointerDown={(event) => followPointer(event, whole, { click: centre, move: centre })}
    >
      <Wave waveform={waveform} view={whole} scale={scaleOf(waveform.peaks)} />
      <Band view={whole} from={0} to={cut.start} name="outside" />
      <Band view={whole} from={cut.end} to={seconds} name="outside" />
      <Band view={whole} {...view} name="viewport" />
    </div>
  );
}
