import { Pause, Play } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Episode } from '#shared/contract/library.ts';
import { Button } from '../components/Button.tsx';
import { pause, playEpisode } from './player.ts';
import { usePlayer } from './store.ts';

export const canPlay = ({ file, enclosureUrl }: Episode): boolean =>
  file !== null || enclosureUrl !== null;

export function PlayButton({ episode }: { episode: Episode }): ReactNode {
  const isPlaying = usePlayer(
    (state) => state.isPlaying && state.current?.episodeId === episode.id,
  );
  if (!canPlay(episode)) return null;
  return (
    <Button
      variant="primary"
      icon={isPlaying ? Pause : Play}
      onPress={isPlaying ? pause : () => playEpisode(episode.id)}
    >
      {isPlaying ? 'Pause' : episode.positionSeconds ? 'Resume' : 'Play'}
    </Button>
  );
}
