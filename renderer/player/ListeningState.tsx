import { AudioLines, Pause, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import type { Episode } from '#shared/contract/library.ts';
import { progressOf } from './progress.ts';
import { usePlayer } from './store.ts';

/** Says in a word and a sign that the episode is in the player, or that it failed there. */
export function PlayingMark({ episodeId }: { episodeId: string }): ReactNode {
  const failure = usePlayer(({ failures }) => failures.get(episodeId));
  const state = usePlayer(
    ({ current, isPlaying }) =>
      current?.episodeId === episodeId && (isPlaying ? 'Playing' : 'Paused'),
  );
  if (failure !== undefined && state !== 'Playing')
    return (
      <span className="row small playing-mark" data-failed title={failure}>
        <TriangleAlert aria-hidden />
        Could not play
      </span>
    );
  return (
    state && (
      <span className="row small playing-mark">
        {state === 'Playing' ? <AudioLines aria-hidden /> : <Pause aria-hidden />}
        {state}
      </span>
    )
  );
}

/** How far a started episode has been heard. It follows the player. */
export function HeardProgress({ episode }: { episode: Episode }): ReactNode {
  const { id, played, positionSeconds, durationSeconds } = episode;
  const progress = usePlayer(
    useShallow(({ current, position, duration }) =>
      current?.episodeId === id
        ? progressOf(position, duration ?? durationSeconds)
        : progressOf(played ? null : positionSeconds, durationSeconds),
    ),
  );
  if (!progress) return null;
  return (
    <span className="muted small heard">
      {progress.text}
      {progress.percent !== null && (
        <span className="heard-bar" role="img" aria-label={`${progress.percent}% heard`}>
          <span style={{ width: `${progress.percent}%` }} />
        </span>
      )}
    </span>
  );
}
