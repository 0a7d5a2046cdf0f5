import type { Playable } from '#shared/contract/listening.ts';
import { clamp } from '#shared/numbers.ts';
import { act } from '../api/act.ts';
import { core } from '../api/core.ts';
import { toast } from '../state/toasts.ts';
import { whyUnplayable } from './failure.ts';
import { SkippedEpisodes } from './skipped.ts';
import { skipTarget } from './skips.ts';
import { announceHeard, chapterOf, NOTHING_PLAYING, usePlayer } from './store.ts';

const SAVE_EVERY_MS = 5000;
const FADE_SECONDS = 10;
/** A stream that broke after playing for this long is tried again before it is given up. */
const RECONNECT_AFTER_SECONDS = 5;

/** One element plays audio and video alike, and outlives every screen. */
export const media = Object.assign(document.createElement('video'), { playsInline: true });

const { getState, setState } = usePlayer;

/** Rises with each choice of what to play, so that a slow answer cannot overtake a later one. */
let latestChoice = 0;
let sourceIndex = 0;
let secondsPlayedFromSource = 0;
let savedAt = 0;
let isUnsaved = false;
/** Where a soundbite ends. Playing a soundbite does not change the resume position. */
let clipEnd: number | null = null;
/** Where the user last went on purpose. A skipped stretch that holds this place is played. */
let chosenPlace: number | null = null;
let latestSkipsRequest = 0;
let skipped = new SkippedEpisodes();

export interface PlayRange {
  from?: number;
  until?: number;
}

function save(stopped: boolean): void {
  const { current, position } = getState();
  if (!current?.episodeId || !isUnsaved || clipEnd !== null) return;
  savedAt = Date.now();
  isUnsaved = !stopped;
  const request = { episodeId: current.episodeId, seconds: position, stopped };
  // A banner already reports an unreachable core, and the next save replaces this one.
  core.call('listening.savePosition', request).catch(() => undefined);
}

const isLoaded = (): boolean => media.readyState > 0 && !media.error;

function unload(): void {
  media.removeAttribute('src');
  media.load();
}

function start(index: number): void {
  const { current, speed } = getState();
  if (!current) return;
  const source = current.sources[index];
  if (source === undefined) {
    void giveUp(current, 'The feed has no audio for this episode.');
    return;
  }
  sourceIndex = index;
  secondsPlayedFromSource = 0;
  setState({ error: null, isPlaying: true, isWaiting: true });
  media.src = source;
  media.defaultPlaybackRate = media.playbackRate = speed;
  playMedia();
}

function playMedia(): void {
  setState({ isPlaying: true });
  // Any other failure also fires `error`, or comes from a pause or a later choice.
  media.play().catch((error: unknown) => {
    if (error instanceof DOMException && error.name === 'NotAllowedError') pause();
  });
}

export async function loadChapters(): Promise<void> {
  const episodeId = getState().current?.episodeId;
  const found =
    episodeId && (await core.call('listening.chapters', { episodeId }).catch(() => null));
  if (found && getState().current?.episodeId === episodeId) setState({ chapters: found.chapters });
}

/** The end is skipped by the audio's real length, which a feed often has wrong. */
export async function loadSkips(): Promise<void> {
  const { current, duration: seconds } = getState();
  if (!current?.episodeId || seconds === null || media.readyState === 0) return;
  const request = ++latestSkipsRequest;
  const isStream = !current.sources[sourceIndex]?.startsWith('media/audio/');
  const input = { episodeId: current.episodeId, seconds, isStream };
  const skips = await core.call('listening.skips', input).catch(() => null);
  if (skips && request === latestSkipsRequest && getState().current === current)
    setState({ skips });
}

/** Shows an episode in the player bar, without loading any audio. */
export function cue(playable: Playable): void {
  stop();
  const { startSeconds: position, durationSeconds: duration, speed, skips = [] } = playable;
  setState({ current: playable, position, duration, speed, skips });
}

export function play(playable: Playable, { from, until }: PlayRange = {}): void {
  cue(playable);
  if (from !== undefined) setState({ position: from });
  clipEnd = until ?? null;
  // Pressing Play on an episode that was left in its skipped end must not just finish it.
  chosenPlace = from ?? (skipTarget(getState(), null) === 'end' ? playable.startSeconds : null);
  start(0);
  void loadChapters();
}

/** For the user's own choice, which gives the queue's skipped episodes another chance. */
export function playEpisode(episodeId: string, range: PlayRange = {}): Promise<void> {
  skipped = new SkippedEpisodes();
  return openAndPlay(episodeId, range);
}

async function openAndPlay(episodeId: string, range: PlayRange = {}): Promise<void> {
  const choice = ++latestChoice;
  const involvesClip = clipEnd !== null || range.until !== undefined;
  if (getState().current?.episodeId === episodeId && isLoaded() && !involvesClip) {
    if (range.from !== undefined) seek(range.from);
    playMedia();
    return;
  }
  const playable = await act('listening.open', { episodeId });
  if (playable && choice === latestChoice) play(playable, range);
}

export function resume(): void {
  const { current } = getState();
  if (!current) return;
  if (isLoaded()) playMedia();
  // Opened anew, since it may have been downloaded or deleted meanwhile.
  else if (current.episodeId) void playEpisode(current.episodeId);
  else start(0);
}

export function pause(): void {
  latestChoice += 1;
  media.pause();
  setState({ isPlaying: false, isWaiting: false });
  save(true);
  // A live stream cannot be paused, so resuming reconnects.
  if (getState().current?.kind === 'live') unload();
}

export function togglePlaying(): void {
  if (getState().isPlaying) pause();
  else resume();
}

export function stop(): void {
  pause();
  unload();
  clipEnd = null;
  isUnsaved = false;
  setState(NOTHING_PLAYING);
}

/** For an episode that has ended, or whose library is no longer open. */
export function stopWithoutSaving(): void {
  isUnsaved = false;
  stop();
}

/** Goes to a place that the user chose, which is played even if the show's settings skip it. */
export function seek(seconds: number): void {
  moveOnTo(seconds);
  chosenPlace = getState().position;
}

/** For moving forward by a step, which does not ask to hear a skipped stretch. */
export function moveOnTo(seconds: number): void {
  const { current, duration, isPlaying } = getState();
  if (!current || current.kind === 'live') return;
  const position = clamp(seconds, 0, duration ?? Infinity);
  clipEnd = null;
  setState({ position });
  if (media.readyState > 0) media.currentTime = position;
  isUnsaved = true;
  if (!isPlaying) save(true);
}

export async function playNext(): Promise<void> {
  const episodeId = getState().current?.episodeId ?? null;
  const next = await act('listening.next', { episodeId, skip: skipped.ids });
  if (next?.nextId) await openAndPlay(next.nextId);
  else if (next) toast('There is nothing else in the queue.');
}

function onProgress(): void {
  const before = getState();
  const { current, position: fromSeconds, speed, sleep } = before;
  if (!current || media.readyState === 0 || media.seeking) return;
  const toSeconds = media.currentTime;
  setState({ position: toSeconds });
  if (toSeconds <= fromSeconds || !before.isPlaying) return;
  secondsPlayedFromSource += toSeconds - fromSeconds;
  isUnsaved = clipEnd === null;
  announceHeard({ playable: current, fromSeconds, toSeconds, speed });
  if (Date.now() - savedAt > SAVE_EVERY_MS) save(false);
  if (clipEnd !== null && toSeconds >= clipEnd) {
    stop();
    return;
  }
  const target = clipEnd === null ? skipTarget(getState(), chosenPlace) : null;
  if (target === 'end') {
    void onEnded();
    return;
  }
  if (target !== null) moveOnTo(target);
  const left = typeof sleep === 'number' ? sleep - (toSeconds - fromSeconds) / speed : null;
  const isChapterOver = sleep === 'chapter' && chapterOf(before) !== chapterOf(getState());
  if (isChapterOver || (left !== null && left <= 0)) {
    pause();
    setState({ sleep: null });
  } else if (left !== null) setState({ sleep: left });
}

async function onEnded(): Promise<void> {
  const { current, sleep } = getState();
  const episodeId = clipEnd === null ? current?.episodeId : null;
  stopWithoutSaving();
  const choice = latestChoice;
  const sleepsNow = typeof sleep === 'string';
  if (sleepsNow) setState({ sleep: null });
  const next = episodeId && (await act('listening.finish', { episodeId, skip: skipped.ids }));
  if (next && next.nextId && !sleepsNow && choice === latestChoice) await openAndPlay(next.nextId);
}

/** Goes on with the queue. If all of it fails, as when offline, the player returns to where it stopped. */
async function giveUp(playable: Playable, why: Promise<string> | string): Promise<void> {
  const choice = latestChoice;
  const { episodeId } = playable;
  save(true);
  setState({ isWaiting: true });
  const [reason, nextId] = await Promise.all([
    why,
    episodeId !== null && clipEnd === null ? skipped.nextAfter(episodeId) : undefined,
  ]);
  if (choice !== latestChoice) return;
  if (episodeId !== null)
    setState(({ failures }) => ({ failures: new Map(failures).set(episodeId, reason) }));
  pause();
  if (episodeId === null || nextId === undefined) {
    setState({ error: reason });
    return;
  }
  const failed = {
    episodeId,
    playable: { ...playable, startSeconds: getState().position },
    reason,
  };
  skipped.add(failed);
  if (nextId !== null || skipped.ids.length > 1) skipped.report();
  if (nextId !== null) return openAndPlay(nextId);
  const first = skipped.firstInARow ?? failed;
  if (first !== failed) cue(first.playable);
  setState({ error: first.reason });
}

function onError(): void {
  const { current, isPlaying } = getState();
  if (!current || !isPlaying) return;
  const next = secondsPlayedFromSource > RECONNECT_AFTER_SECONDS ? sourceIndex : sourceIndex + 1;
  if (next < current.sources.length) start(next);
  else void giveUp(current, whyUnplayable(current.sources[sourceIndex] ?? ''));
}

function onPlaying(): void {
  const failures = new Map(getState().failures);
  failures.delete(getState().current?.episodeId ?? '');
  skipped.notePlaying();
  setState({ isWaiting: false, failures });
}

function onMetadata(): void {
  const { current, position } = getState();
  const isLive = current?.kind === 'live';
  // A position beyond the end comes from another version of the episode.
  const place = isLive || position >= media.duration ? 0 : position;
  const target = skipTarget({ ...getState(), position: place }, chosenPlace);
  const from = typeof target === 'number' && target < media.duration ? target : place;
  setState({ position: from, hasVideo: media.videoWidth > 0 });
  if (from > 0) media.currentTime = from;
  void loadSkips();
}

media.addEventListener('loadedmetadata', onMetadata);
media.addEventListener('durationchange', () => {
  if (Number.isFinite(media.duration)) setState({ duration: media.duration });
});
media.addEventListener('timeupdate', onProgress);
media.addEventListener('play', () => setState({ isPlaying: !media.paused }));
media.addEventListener('pause', () => {
  // The system pauses it too, as when headphones are pulled out.
  if (media.paused && !media.ended && !media.error && getState().isPlaying) pause();
});
media.addEventListener('waiting', () => setState({ isWaiting: true }));
media.addEventListener('playing', onPlaying);
media.addEventListener('ended', () => void onEnded());
media.addEventListener('error', onError);
window.addEventListener('pagehide', () => save(true));
usePlayer.subscribe(({ volume, isMuted, sleep }) => {
  media.muted = isMuted;
  media.volume = volume * (typeof sleep === 'number' ? clamp(sleep / FADE_SECONDS, 0, 1) : 1);
});
