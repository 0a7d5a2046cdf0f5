import { core } from '../api/core.ts';
import { playNext, seek, togglePlaying } from './player.ts';
import { indexAt, usePlayer } from './store.ts';

/** After this many seconds of a chapter, "previous" restarts the chapter. */
const CHAPTER_GRACE_SECONDS = 3;

export async function skip(direction: 'back' | 'forward'): Promise<void> {
  const settings = await core.call('settings.get', {}).catch(() => null);
  if (!settings) return;
  const by = direction === 'back' ? -settings.skip_back_seconds : settings.skip_forward_seconds;
  seek(usePlayer.getState().position + by);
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
  if (next) seek(next.startSeconds);
  else void playNext();
}

export const PLAYER_SHORTCUTS = [
  { label: 'Play or pause', keys: 'K', run: togglePlaying },
  { label: 'Skip back', keys: 'J', run: () => skip('back') },
  { label: 'Skip forward', keys: 'L', run: () => skip('forward') },
  { label: 'Previous chapter', keys: 'Shift+J', run: previousChapter },
  { label: 'Next chapter or episode', keys: 'Shift+L', run: nextChapter },
];
