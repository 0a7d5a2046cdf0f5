import { SkipBack, SkipForward, Trash2 } from 'lucide-react';
import { useEffect, useId, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { useStore } from 'zustand';
import type { CardSound } from '#shared/contract/extras/sampler.ts';
import { plural } from '#shared/format.ts';
import { clamp } from '#shared/numbers.ts';
import { useQuery } from '../../../api/use-query.ts';
import { IconButton } from '../../../components/Button.tsx';
import { Notice } from '../../../components/Notice.tsx';
import { formatLength } from '../../../text/time.ts';
import { useAudition, type Audition } from '../audition.ts';
import { placeOf, scaleOf, Wave } from '../editor/Wave.tsx';
import { Transport } from '../editor/WaveEditor.tsx';
import { neighbour } from '../editor/cut.ts';
import { followPointer } from '../editor/pointer.ts';
import { useWaveform } from '../editor/use-waveform.ts';

const SEEK_SECONDS = 5;

interface WaveformProps {
  soundKey: string;
  sound: CardSound;
  audition: Audition;
}

function Waveform({ soundKey, sound, audition }: WaveformProps): ReactNode {
  const { waveform } = useWaveform(soundKey, null);
  const { position } = useStore(audition.state);
  const view = { from: 0, to: sound.seconds };
  const seek = (time: number): void => audition.seek(time);
  return (
    <>
      <Wave waveform={waveform} view={view} scale={waveform && scaleOf(waveform.peaks)} />
      {sound.markers.map((time, at) => (
        <div key={at} className="splice" style={placeOf(view, time)} />
      ))}
      <div className="playhead" style={placeOf(view, position)} />
      <div
        className="track-surface"
        onPointerDown={(event) =>
          followPointer(event, view, { click: seek, drop: seek, move: () => undefined })
        }
      />
    </>
  );
}

interface SoundPlayerProps {
  folder: string;
  /** At least one. */
  sounds: readonly CardSound[];
  remove: (sound: CardSound) => unknown;
}

/** Plays the files themselves, so it is what the sampler will play. */
export function SoundPlayer({ folder, sounds, remove }: SoundPlayerProps): ReactNode {
  const id = useId();
  const [wanted, setWanted] = useState(0);
  const at = Math.min(wanted, sounds.length - 1);
  const sound = sounds[at] as CardSound;
  const query = useQuery('waveform.open', { sound: { folder, path: sound.path } });
  const opened = query.isCurrent ? query.data : undefined;
  const audition = useAudition(opened);
  const playsOnceOpen = useRef(false);
  const list = useRef<HTMLDivElement>(null);
  useEffect(() => list.current?.focus(), []);
  useEffect(() => {
    document.getElementById(`${id}-${at}`)?.scrollIntoView({ block: 'nearest' });
  }, [id, at]);
  useEffect(() => {
    if (!opened || !playsOnceOpen.current) return;
    playsOnceOpen.current = false;
    audition.play({ start: 0, end: sound.seconds });
  }, [audition, opened, sound]);

  const isPlaying = (): boolean => audition.state.getState().isPlaying;
  function toggle(): void {
    if (opened) audition.toggle({ start: 0, end: sound.seconds });
    else playsOnceOpen.current = !playsOnceOpen.current;
  }
  function go(index: number): void {
    const next = clamp(index, 0, sounds.length - 1);
    if (next !== at) playsOnceOpen.current ||= isPlaying();
    setWanted(next);
  }
  function goToGroup(direction: -1 | 1): void {
    const starts = sounds.flatMap(({ group }, index) =>
      group === '' || group !== sounds[index - 1]?.group ? index : [],
    );
    go(neighbour(starts, at, direction, 0) ?? at);
  }
  const seek = (time: number): void => audition.seek(clamp(time, 0, sound.seconds));
  const jump = (direction: -1 | 1): void =>
    seek(
      neighbour([0, ...sound.markers], audition.position, direction, isPlaying() ? 0.5 : 0) ??
        (direction < 0 ? 0 : audition.position),
    );
  function removeCurrent(): void {
    audition.stop();
    remove(sound);
  }
  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === ' ' && (event.target as Element).matches('button')) return;
    const command = {
      ArrowUp: () => go(at - 1),
      ArrowDown: () => go(at + 1),
      ArrowLeft: () => goToGroup(-1),
      ArrowRight: () => goToGroup(1),
      Home: () => go(0),
      End: () => go(Infinity),
      ' ': toggle,
      ',': () => seek(audition.position - SEEK_SECONDS),
      '.': () => seek(audition.position + SEEK_SECONDS),
      '[': () => jump(-1),
      ']': () => jump(1),
      Delete: removeCurrent,
      Backspace: removeCurrent,
    }[event.key];
    if (!command) return;
    event.preventDefault();
    command();
  }

  return (
    <div className="column" data-keys=" " onKeyDownCapture={onKeyDown}>
      <div
        ref={list}
        role="listbox"
        tabIndex={0}
        className="bordered picks"
        aria-label="Sounds"
        aria-activedescendant={`${id}-${at}`}
      >
        {sounds.map(({ path, seconds, markers }, index) => (
          <div
            key={path}
            id={`${id}-${index}`}
            role="option"
            className="row pick"
            aria-selected={index === at}
            onClick={() => go(index)}
            onDoubleClick={toggle}
          >
            <span className="truncate">{path}</span>
            <span className="muted push">
              {markers.length > 0 && `${plural(markers.length, 'marker')} · `}
              {formatLength(seconds)}
            </span>
          </div>
        ))}
      </div>
      {query.error !== null && <Notice tone="error">{query.error}</Notice>}
      <div className="track track-preview">
        {opened && sound.seconds > 0 && (
          <Waveform key={opened.key} soundKey={opened.key} sound={sound} audition={audition} />
        )}
      </div>
      <div className="row">
        <Transport audition={audition} toggle={toggle} />
        <IconButton icon={SkipBack} label="Previous splice ([)" onPress={() => jump(-1)} />
        <IconButton icon={SkipForward} label="Next splice (])" onPress={() => jump(1)} />
        <IconButton icon={Trash2} label="Delete" onPress={removeCurrent} />
        <span className="muted small push">
          <kbd>↑ ↓</kbd> sound <kbd>← →</kbd> bank <kbd>Space</kbd> play <kbd>, .</kbd> 5 s{' '}
          <kbd>[ ]</kbd> splice
        </span>
      </div>
    </div>
  );
}
