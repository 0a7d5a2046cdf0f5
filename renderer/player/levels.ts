import { SPEEDS } from '#shared/contract/listening.ts';
import { clamp } from '#shared/numbers.ts';
import { succeeds } from '../api/act.ts';
import { core } from '../api/core.ts';
import { media } from './player.ts';
import { usePlayer } from './store.ts';

const VOLUME_STEP_PERCENT = 10;

const { getState, setState } = usePlayer;

/** The show that is playing, unless it is live and so has no speed. */
function adjustableShowId(): string | undefined {
  const { current } = getState();
  return current?.kind === 'live' ? undefined : current?.showId;
}

function applySpeed(speed: number): void {
  media.defaultPlaybackRate = media.playbackRate = speed;
  setState({ speed });
}

/** Takes up a changed default speed, if the show has none of its own. */
export async function loadSpeed(): Promise<void> {
  const showId = adjustableShowId();
  const found = showId && (await core.call('listening.speed', { showId }).catch(() => null));
  if (found && adjustableShowId() === showId) applySpeed(found.speed);
}

/** Keeps the speed for the show that is playing. Null returns the show to the default speed. */
export async function setSpeed(speed: number | null): Promise<void> {
  const showId = adjustableShowId();
  if (showId === undefined) return;
  if (speed !== null) applySpeed(speed);
  if ((await succeeds('listening.configure', { showId, speed })) && speed === null)
    await loadSpeed();
}

export function stepSpeed(direction: -1 | 1): void {
  const { speed } = getState();
  const next =
    direction > 0 ? SPEEDS.find((each) => each > speed) : SPEEDS.findLast((each) => each < speed);
  if (next !== undefined) void setSpeed(next);
}

export function setVolume(percent: number): void {
  setState({ volume: clamp(percent, 0, 100) / 100, isMuted: false });
}

export function stepVolume(direction: -1 | 1): void {
  setVolume(Math.round(getState().volume * 100) + direction * VOLUME_STEP_PERCENT);
}

export function toggleMuted(): void {
  setState(({ isMuted }) => ({ isMuted: !isMuted }));
}
