import './player.css';
import {
  Check,
  Maximize2,
  Minimize2,
  Moon,
  Pause,
  Play,
  RotateCcw,
  RotateCw,
  SkipForward,
  X,
} from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import type { Playable } from '#shared/contract/listening.ts';
import { useQuery } from '../api/use-query.ts';
import { Button, IconButton } from '../components/Button.tsx';
import { Cover } from '../components/Cover.tsx';
import { Notice } from '../components/Notice.tsx';
import { actionsOf, openMenu, type Action } from '../components/overlays/Menu.tsx';
import { BoostButton } from '../screens/value/Boost.tsx';
import { targetOf } from '../screens/value/target.ts';
import { navigate, useNavigation } from '../state/navigation.ts';
import { clock } from '../text/time.ts';
import { SpeedControl, VolumeControl } from './LevelControls.tsx';
import { SeekBar } from './SeekBar.tsx';
import { skip } from './commands.ts';
import { connectPlayer } from './connect.ts';
import { media, playNext, resume, stop, togglePlaying } from './player.ts';
import { artOf, chapterOf, usePlayer, type SleepTimer } from './store.ts';

const SLEEP_MINUTES = [5, 15, 30, 45, 60, 90];

const attachMedia = (host: HTMLElement | null): void => host?.append(media);

function Video(): ReactNode {
  const hasVideo = usePlayer((state) => state.hasVideo);
  const [isLarge, setLarge] = useState(false);
  if (isLarge && !hasVideo) setLarge(false);
  useEffect(() => {
    if (!isLarge) return;
    const shrink = ({ key, target }: KeyboardEvent): void => {
      if (key === 'Escape' && !(target as Element).closest('[role=menu], [role=dialog]'))
        setLarge(false);
    };
    window.addEventListener('keydown', shrink, true);
    // The large video covers the screen, so navigating shrinks it.
    const unsubscribe = useNavigation.subscribe(() => setLarge(false));
    return () => {
      window.removeEventListener('keydown', shrink, true);
      unsubscribe();
    };
  }, [isLarge]);
  return (
    <div className="player-video" hidden={!hasVideo} data-large={isLarge || undefined}>
      <div ref={attachMedia} />
      <Button
        icon={isLarge ? Minimize2 : Maximize2}
        aria-label={isLarge ? 'Shrink the video' : 'Enlarge the video'}
        onPress={() => setLarge(!isLarge)}
      />
    </div>
  );
}

function sleepActions(): Action[] {
  const { sleep, chapters, current } = usePlayer.getState();
  const choice = (label: string, timer: SleepTimer): Action => ({
    label,
    icon: timer === null ? X : timer === sleep ? Check : Moon,
    run: () => usePlayer.setState({ sleep: timer }),
  });
  return actionsOf(
    sleep !== null && choice('Turn off', null),
    ...SLEEP_MINUTES.map((minutes) => choice(`In ${minutes} minutes`, minutes * 60)),
    chapters.length > 1 && choice('At the end of the chapter', 'chapter'),
    current?.kind !== 'live' && choice('At the end of the episode', 'episode'),
  );
}

function SleepButton(): ReactNode {
  const left = usePlayer(({ sleep }) =>
    typeof sleep === 'number' ? clock(Math.ceil(sleep)) : sleep && `End of ${sleep}`,
  );
  return (
    <Button
      variant="quiet"
      icon={Moon}
      aria-label={left ? `Sleep timer: ${left}` : 'Sleep timer'}
      aria-haspopup="menu"
      onPress={({ target }) => openMenu(target, 'Sleep timer', sleepActions())}
    >
      {left ?? undefined}
    </Button>
  );
}

function NowPlaying({ current }: { current: Playable }): ReactNode {
  const art = usePlayer(artOf);
  const detail = usePlayer((state) => (state.isWaiting ? 'Loading…' : chapterOf(state)?.title));
  const { episodeId, showId, title, showTitle } = current;
  return (
    <button
      type="button"
      className="row player-now"
      onClick={() => (episodeId ? navigate('episode', episodeId) : navigate('show', showId))}
    >
      <Cover art={art} title={showTitle} size={40} />
      <span className="pane">
        <strong className="truncate" dir="auto">
          {title}
        </strong>
        <bdi className="truncate small muted">{detail ?? showTitle}</bdi>
      </span>
    </button>
  );
}

function Controls({ current }: { current: Playable }): ReactNode {
  const settings = useQuery('settings.get', {}).data;
  const isPlaying = usePlayer((state) => state.isPlaying);
  const isLive = current.kind === 'live';
  const skipButton = (direction: 'back' | 'forward'): ReactNode => {
    const seconds = settings?.[`skip_${direction}_seconds`] ?? '';
    return (
      <Button
        variant="quiet"
        icon={direction === 'back' ? RotateCcw : RotateCw}
        aria-label={`Skip ${direction} ${seconds} seconds`}
        isDisabled={isLive}
        onPress={() => skip(direction)}
      >
        {seconds}
      </Button>
    );
  };
  return (
    <div className="row player-bar">
      <NowPlaying current={current} />
      <div className="row tight player-buttons">
        {skipButton('back')}
        <IconButton
          variant="primary"
          icon={isPlaying ? Pause : Play}
          label={isPlaying ? 'Pause' : 'Play'}
          onPress={togglePlaying}
        />
        {skipButton('forward')}
        <IconButton icon={SkipForward} label="Next in the queue" onPress={playNext} />
      </div>
      {isLive ? (
        <div className="grow">
          <span className="tag live-tag">Live</span>
        </div>
      ) : (
        <SeekBar />
      )}
      {!isLive && <SpeedControl />}
      <div className="row tight player-buttons">
        <BoostButton look="icon" target={targetOf(current)} title={current.title} />
        <SleepButton />
        <VolumeControl />
        <IconButton icon={X} label="Close the player" onPress={stop} />
      </div>
    </div>
  );
}

export function PlayerBar(): ReactNode {
  const current = usePlayer((state) => state.current);
  const error = usePlayer((state) => state.error);
  useEffect(connectPlayer, []);
  return (
    <section className="player" aria-label="Player" hidden={!current}>
      <Video />
      {error !== null && (
        <Notice tone="error" actions={<Button onPress={resume}>Try again</Button>}>
          This could not be played. {error}
        </Notice>
      )}
      {current && <Controls current={current} />}
    </section>
  );
}
