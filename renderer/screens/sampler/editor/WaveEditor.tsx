import './editor.css';
import {
  ArrowLeftToLine,
  ArrowRightToLine,
  Flag,
  Maximize2,
  Pause,
  Play,
  Scan,
  ZoomIn,
  ZoomOut,
  type LucideIcon,
} from 'lucide-react';
import { useState, type KeyboardEvent, type ReactNode } from 'react';
import { useStore } from 'zustand';
import { Button, IconButton } from '../../../components/Button.tsx';
import { Toggle, type Controlled } from '../../../components/forms/fields.tsx';
import { formatLength, formatTime, parseTime } from '../../../text/time.ts';
import type { Audition } from '../audition.ts';
import { Detail, Overview } from './Tracks.tsx';
import { movePoint, placeEdge } from './cut.ts';
import { EDITOR_KEYS, useEditor, type Editing, type EditorKey } from './use-editor.ts';
import type { Waveform } from './use-waveform.ts';

export function Transport({
  audition,
  toggle,
}: {
  audition: Audition;
  toggle: () => void;
}): ReactNode {
  const { isPlaying, position } = useStore(audition.state);
  return (
    <>
      <Button
        icon={isPlaying ? Pause : Play}
        aria-label={isPlaying ? 'Pause' : 'Play'}
        onPress={toggle}
      />
      <span className="clock" role="timer" aria-label="Position">
        {formatTime(position)}
      </span>
    </>
  );
}

/** Takes effect on Enter or on leaving, since half a time would move the other edge. */
function TimeField(field: Controlled<number> & { label: string }): ReactNode {
  const [typed, setTyped] = useState<string | null>(null);
  const time = typed === null ? field.value : parseTime(typed);
  function commit(): void {
    if (typed === null || time === null) return;
    field.onChange(time);
    setTyped(null);
  }
  return (
    <label className="field">
      <span className="field-label">{field.label}</span>
      <input
        className="input"
        value={typed ?? formatTime(field.value)}
        aria-invalid={time === null}
        data-invalid={time === null || undefined}
        onChange={({ target }) => setTyped(target.value)}
        onBlur={commit}
        onKeyDown={(event) => {
          if (event.key !== 'Enter') return;
          event.preventDefault();
          commit();
        }}
      />
      {time === null && <span className="field-error small">Such as 1:05.5</span>}
    </label>
  );
}

export function WaveEditor({ waveform, ...editing }: Editing & { waveform: Waveform }): ReactNode {
  const editor = useEditor(editing);
  const { cut, setCut, seconds, commands } = editor;
  function onKeyDown(event: KeyboardEvent): void {
    const target = event.target as Element;
    const key = event.key === '=' ? '+' : event.key.toLowerCase();
    // AltGr, which some keyboards need for brackets, arrives as Ctrl and Alt together.
    if (!(key in commands) || event.metaKey || event.ctrlKey !== event.altKey) return;
    if (target.matches('input, select') || (key === ' ' && target.matches('button'))) return;
    event.preventDefault();
    commands[key as EditorKey]();
  }
  const tool = (key: EditorKey, icon: LucideIcon): ReactNode => (
    <IconButton
      icon={icon}
      label={`${EDITOR_KEYS[key]} (${key.toUpperCase()})`}
      onPress={commands[key]}
    />
  );
  function setEdge(edge: 'start' | 'end', time: number): void {
    setCut((now) => placeEdge(now, edge, time, seconds));
    editor.reveal(time);
  }
  return (
    <section
      className="column"
      aria-label="Waveform"
      data-keys={`${Object.keys(EDITOR_KEYS).join('')}=M`}
      onKeyDownCapture={onKeyDown}
    >
      <div className="row wrap">
        <Transport audition={editor.audition} toggle={commands[' ']} />
        {tool('i', ArrowLeftToLine)}
        {tool('o', ArrowRightToLine)}
        {tool('m', Flag)}
        <div className="row push">
          <Toggle label="Snap to zero crossings" value={editor.snaps} onChange={editor.setSnaps} />
          {tool('-', ZoomOut)}
          {tool('+', ZoomIn)}
          {tool('z', Scan)}
          {tool('0', Maximize2)}
        </div>
      </div>
      <Detail editor={editor} whole={waveform} />
      <Overview editor={editor} waveform={waveform} />
      <div className="editor-fields">
        <TimeField label="Start" value={cut.start} onChange={(time) => setEdge('start', time)} />
        <TimeField label="End" value={cut.end} onChange={(time) => setEdge('end', time)} />
        <TimeField
          label="Fade in"
          value={cut.fadeIn}
          onChange={(time) => setCut((now) => movePoint(now, 'fadeIn', cut.start + time, seconds))}
        />
        <TimeField
          label="Fade out"
          value={cut.fadeOut}
          onChange={(time) => setCut((now) => movePoint(now, 'fadeOut', cut.end - time, seconds))}
        />
        <p className="muted small push editor-help">
          <strong>{formatLength(cut.end - cut.start)} selected.</strong> Drag to select, scroll to
          zoom, double-click for a marker. Tab reaches each handle, and the arrows move it.
        </p>
      </div>
    </section>
  );
}
