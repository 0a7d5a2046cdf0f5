import type { Listen } from './lines.ts';
import type { HeldEpisode, Match } from './match.ts';

/** Few people sit through the credits. */
const ENDING_SECONDS = 60;
const ENDING_SHARE = 0.05;
/** Less than this is someone skipping past. */
const GLANCE_SECONDS = 10;

/** What a listen says of its episode: finished, a place in the original's time, or nothing. */
export function progressOf(
  listen: Listen,
  { episode, file }: Match<HeldEpisode>,
): 'finished' | number | null {
  const length = listen.length ?? file.seconds ?? null;
  const atEnd =
    length !== null &&
    length > 0 &&
    length - listen.seconds <= Math.min(ENDING_SECONDS, length * ENDING_SHARE);
  if (atEnd && file.part?.number === file.part?.count) return 'finished';
  if (!atEnd && listen.seconds < GLANCE_SECONDS) return null;

  const earlier = episode.files.filter(
    ({ part, seconds }) => seconds && part && part.number < (file.part?.number ?? 1),
  );
  // A part that has left the device is taken to be as long as the first that is left.
  const missing = (file.part?.number ?? 1) - 1 - earlier.length;
  const before = earlier.reduce(
    (sum, { seconds }) => sum + (seconds ?? 0),
    missing * (episode.files[0]?.seconds ?? length ?? 0),
  );
  return Math.round((before + listen.seconds) * (file.speed ?? 1));
}
