import { Play, Square } from 'lucide-react';
import { useEffect, type ReactNode } from 'react';
import { useStore } from 'zustand';
import type { OpenSound } from '#shared/contract/extras/waveform.ts';
import type { Repeat, RepeatChoice } from '#shared/contract/repeats.ts';
import { plural } from '#shared/format.ts';
import { IconButton } from '../../components/Button.tsx';
import { Segments } from '../../components/forms/fields.tsx';
import { clock } from '../../text/time.ts';
import { useAudition } from '../sampler/audition.ts';
import { Outline } from '../sampler/Outline.tsx';

/** Drawn on both sides, to show where the cuts fall. */
const CONTEXT_SECONDS = 4;
/** A repeat this close to an end of its episode is named after that end. */
const END_SECONDS = 30;

function nameOf({ example }: Repeat): string {
  const { startSeconds, endSeconds, episodeSeconds } = example;
  const after = episodeSeconds - endSeconds;
  const nearest = startSeconds < after ? 'Near the start' : 'Near the end';
  const place = Math.min(startSeconds, after) < END_SECONDS ? nearest : 'In the middle';
  return `${place}, ${Math.round(endSeconds - startSeconds)} s`;
}

interface PlayheadProps {
  sound: OpenSound;
  start: number;
  end: number;
  leftOf: (seconds: number) => string;
  onEnd: () => void;
}

/** Plays for as long as it is shown. */
function Playhead({ sound, start, end, leftOf, onEnd }: PlayheadProps): ReactNode {
  const audition = useAudition(sound);
  const position = useStore(audition.state, (state) => state.position);
  useEffect(() => {
    audition.play({ start, end });
    return audition.state.subscribe(({ isPlaying }) => isPlaying || onEnd());
  }, [audition, start, end, onEnd]);
  return <span className="repeat-playhead" style={{ left: leftOf(Math.max(start, position)) }} />;
}

interface RepeatRowProps {
  repeat: Repeat;
  /** What happens to it without a choice. */
  fallback: RepeatChoice | '';
  analysedEpisodes: number;
  /** Its episode, while it plays. */
  sound: OpenSound | undefined;
  onPlay: () => unknown;
  onStop: () => void;
  onChoose: (choice: RepeatChoice) => Promise<boolean>;
}

export function RepeatRow(props: RepeatRowProps): ReactNode {
  const { repeat, fallback, analysedEpisodes, sound, onPlay, onStop, onChoose } = props;
  const { episodeId, title, startSeconds, endSeconds, episodeSeconds, isDownloaded } =
    repeat.example;
  const name = nameOf(repeat);
  const choice = repeat.choice ?? fallback;
  const from = Math.max(0, startSeconds - CONTEXT_SECONDS);
  const to = Math.min(episodeSeconds, endSeconds + CONTEXT_SECONDS);
  const leftOf = (seconds: number): string => `${(100 * (seconds - from)) / (to - from)}%`;
  return (
    <li className="repeat" aria-label={name} data-choice={choice}>
      <IconButton
        icon={sound ? Square : Play}
        label={sound ? 'Stop' : 'Play'}
        isDisabled={!isDownloaded}
        onPress={sound ? onStop : onPlay}
      />
      <div className="repeat-text">
        <strong>{name}</strong>
        <span>
          {plural(repeat.times, 'time')}, in {repeat.episodeCount} of{' '}
          {plural(analysedEpisodes, 'episode')}
        </span>
        <span className="muted small truncate" title={title}>
          At {clock(startSeconds)} in <bdi>{title}</bdi>
        </span>
      </div>
      {isDownloaded ? (
        <div className="repeat-wave">
          <Outline sound={{ episodeId }} from={from} to={to} />
          <span className="repeat-outside" style={{ left: 0, width: leftOf(startSeconds) }} />
          <span className="repeat-outside" style={{ left: leftOf(endSeconds), right: 0 }} />
          {sound && (
            <Playhead
              sound={sound}
              start={startSeconds}
              end={endSeconds}
              leftOf={leftOf}
              onEnd={onStop}
            />
          )}
        </div>
      ) : (
        <p className="muted small">Download one of its episodes again to hear it.</p>
      )}
      <Segments<RepeatChoice | ''>
        label={`Skip or keep: ${name}`}
        options={[
          { value: 'skip', label: 'Skip' },
          { value: 'keep', label: 'Keep' },
        ]}
        value={choice}
        onChange={(chosen) => chosen !== '' && onChoose(chosen)}
      />
    </li>
  );
}
