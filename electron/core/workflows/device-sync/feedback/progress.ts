import { toSourceSeconds, unpackTimeMap } from '#shared/time-map.ts';
import type { Listen } from '../../../formats/rockbox/logs.ts';
import type { HeldEpisode, Match } from './match.ts';

/** Few people sit through the credits. */
const ENDING_SECONDS = 60;
const ENDING_SHARE = 0.05;
/** Less than this is someone skipping past. */
const MIN_LISTEN_SECONDS = 10;
/** After a seek, a player's clock is an estimate. Further past the end, it played other audio. */
const OVERRUN = { share: 1.1, seconds: 5 };

/** What a listen says of its episode: finished, a place in the original's time, or nothing. */
export function progressOf(
  listen: Listen,
  { episode, file }: Match<HeldEpisode>,
  measured: number | null,
): 'finished' | number | null {
  // Players and older manifests take the length from the file's header, which may be wrong.
  const length =
    [measured, listen.length, file.seconds].find(
      (each) => each && listen.seconds <= each * OVERRUN.share + OVERRUN.seconds,
    ) ?? null;
  const atEnd =
    listen.source !== 'scrobbler' &&
    length !== null &&
    length - listen.seconds <= Math.min(ENDING_SECONDS, length * ENDING_SHARE);
  if (atEnd && file.part?.number === file.part?.count) return 'finished';
  if (!atEnd && listen.seconds < MIN_LISTEN_SECONDS) return null;
  if (file.timeMap) {
    const map = unpackTimeMap(file.timeMap);
    // Hearing only the announcement is skipping past too.
    if (!atEnd && listen.seconds - map.leadSeconds < MIN_LISTEN_SECONDS) return null;
    return Math.round(toSourceSeconds(map, listen.seconds));
  }
  // The earlier parts of an edited episode do not add up to where this one starts.
  const isEdited = episode.files.some((each) => each.timeMap ?? each.resumeSeconds);
  const { start } = (file.recipe ?? {}) as { start?: unknown };
  if (isEdited && typeof start === 'number')
    return Math.round(start + listen.seconds * (file.speed ?? 1));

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
