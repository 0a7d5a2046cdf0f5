import { useEffect } from 'react';
import type { PlayerAction } from '#shared/player-keys.ts';
import { act } from '../api/act.ts';
import { core } from '../api/core.ts';
import { toast } from '../state/toasts.ts';
import { stepSpeed, stepVolume, toggleMuted } from './levels.ts';
import { moveOnTo, playEpisode, playNext, seek, togglePlaying } from './player.ts';
import { indexAt, usePlayer } from './store.ts';

/** After this many seconds of a chapter, "previous" restarts the chapter. */
const CHAPTER_GRACE_SECONDS = 3;

export async function skip(direction: 'back' | 'forward'): Promise<void> {
  const settings = await core.call('settings.get', {}).catch(() => null);
  if (!settings) return;
  const by = direction === 'back' ? -settings.skip_back_seconds : settings.skip_forward_seconds;
  (direction === 'back' ? seek : moveOnTo)(usePlayer.getState().position + by);
}

export function previousChapter(): void {
  const { chapters, position } = usePlayer.getState();
  const listed = chapters.filter(({ toc }) => toc);
  seek(listed[indexAt(listed, position - CHAPTER_GRACE_SECONDS)]?.startSeconds ?? 0);
}

/** After the last chapter comes the next episode in the queue. */
export function nextChapter(): void {
  const { chapters, position } = usePlayer.getState();
  const listed = chapters.filter(({ toc }) => toc);
  const next = listed[indexAt(listed, position) + 1];
  if (next) moveOnTo(next.startSeconds);
  else void playNext();
}

let shownEpisodeId: string | null = null;

/** Makes this the episode that the play key starts while the player is empty. */
export function useAsFirstToPlay(episodeId: string): void {
  useEffect(() => {
    shownEpisodeId = episodeId;
    return () => void (shownEpisodeId = null);
  }, [episodeId]);
}

async function startPlaying(): Promise<void> {
  const first = shownEpisodeId ?? (await act('listening.next', { episodeId: null }))?.nextId;
  if (first) await playEpisode(first);
  else if (first === null) toast('There is nothing to play. Select an episode, or fill the queue.');
}

export const PLAYER_ACTIONS: Record<PlayerAction, () => unknown> = {
  toggle: () => (usePlayer.getState().current ? togglePlaying() : startPlaying()),
  back: () => skip('back'),
  forward: () => skip('forward'),
  previous: previousChapter,
  next: nextChapter,
  faster: () => stepSpeed(1),
  slower: () => stepSpeed(-1),
  louder: () => stepVolume(1),
  quieter: () => stepVolume(-1),
  mute: toggleMuted,
};
