import { create } from 'zustand';
import type { ChapterWithArt, Playable } from '#shared/contract/listening.ts';
import type { Stretch } from '#shared/time-map.ts';

/** Seconds of listening left, or the end of what is playing. */
export type SleepTimer = number | 'chapter' | 'episode' | null;

export interface PlayerState {
  current: Playable | null;
  /** In seconds, as all times here are. */
  position: number;
  duration: number | null;
  isPlaying: boolean;
  isWaiting: boolean;
  hasVideo: boolean;
  speed: number;
  volume: number;
  isMuted: boolean;
  chapters: ChapterWithArt[];
  /** What the show's settings leave out. */
  skips: Stretch[];
  sleep: SleepTimer;
  error: string | null;
  /** Why episodes could not be played, by id, until they are. */
  failures: ReadonlyMap<string, string>;
}

export const NOTHING_PLAYING = {
  current: null,
  position: 0,
  duration: null,
  isPlaying: false,
  isWaiting: false,
  hasVideo: false,
  chapters: [],
  skips: [],
  error: null,
} satisfies Partial<PlayerState>;

/** Read it anywhere. Change it through `player.ts` and `levels.ts`. */
export const usePlayer = create<PlayerState>(() => ({
  ...NOTHING_PLAYING,
  speed: 1,
  volume: 1,
  isMuted: false,
  failures: new Map(),
  sleep: null,
}));

/** A stretch that was really played, in the episode's own time. What is skipped is never reported. */
export interface Heard {
  playable: Playable;
  fromSeconds: number;
  toSeconds: number;
  speed: number;
}

const listeners = new Set<(heard: Heard) => void>();

/** Called a few times a second while something plays. Returns a function that unsubscribes. */
export function onHeard(listener: (heard: Heard) => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export function announceHeard(heard: Heard): void {
  for (const listener of listeners) listener(heard);
}

/** The index of the last item that has started, or -1. The list must be sorted by time. */
export function indexAt(
  list: readonly { startSeconds: number | null }[],
  position: number,
): number {
  // A seek may land slightly before the time that was asked for.
  return list.findLastIndex(
    ({ startSeconds }) => startSeconds !== null && startSeconds <= position + 0.05,
  );
}

/** Which of an episode's chapters or lines is playing, or -1. */
export function useCurrentIndex(episodeId: string, list: Parameters<typeof indexAt>[0]): number {
  return usePlayer(({ current, position }) =>
    current?.episodeId === episodeId ? indexAt(list, position) : -1,
  );
}

export function chapterOf({ chapters, position }: PlayerState): ChapterWithArt | undefined {
  const listed = chapters.filter(({ toc }) => toc);
  return listed[indexAt(listed, position)];
}

/** An unlisted marker changes the picture too. */
export function artOf({ chapters, position, current }: PlayerState): string | null {
  const shown = chapters
    .slice(0, indexAt(chapters, position) + 1)
    .findLast(({ art, endSeconds }) => art !== null && position < (endSeconds ?? Infinity) - 0.05);
  return shown?.art ?? current?.art ?? null;
}
