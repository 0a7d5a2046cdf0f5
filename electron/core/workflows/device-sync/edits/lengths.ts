import type { DeviceProfile } from '#shared/devices/profile.ts';
import { sum } from '#shared/numbers.ts';
import { skipsOf } from '#shared/show-edits.ts';
import { fileSeconds, subtractStretches, unpackTimeMap } from '#shared/time-map.ts';
import type { Database } from '../../../platform/db/database.ts';
import type { EpisodeRow } from '../../../store/episodes.ts';
import { EditsByShow } from '../../../store/listening/show-edits.ts';
import { keyOf, type HeldFile } from '../../../sync/model.ts';
import type { EpisodeCopy } from '../episode-copies.ts';
import { heardSecondsOf } from './resume.ts';

/** After so many episodes that do not fit even when trimmed, the rest keep their untrimmed lengths. */
const MAX_MISSES = 3;

/** How long an episode of `seconds` plays on a device. `held` is the length of its copy there. */
export type LengthGuess = (row: EpisodeRow, seconds: number, held?: number | null) => number;

/** Reads no files, so it knows of skipped chapters and trimmed silence only from a copy's length. */
export function guessLengths(db: Database, profile: DeviceProfile | null): LengthGuess {
  const shows = new EditsByShow(db);
  return (row, seconds, held) => {
    const edits = shows.of(row);
    const position = profile?.start_at_position ? heardSecondsOf(row) : 0;
    const isUnknown = profile?.trim_silence === true || edits.skipChapters.length > 0;
    if (held && (isUnknown || position > 0)) return held;
    const rest = { startSeconds: position < seconds ? position : 0, endSeconds: seconds };
    const kept = subtractStretches([rest], shows.has(row.show_id) ? skipsOf(edits, seconds) : []);
    return fileSeconds({ leadSeconds: 0, kept, speed: edits.deviceSpeed ?? profile?.speed ?? 1 });
  };
}

/**
 * Takes trimmed silence off the copies' lengths. That means reading the audio, so it goes only as far
 * as the budget reaches. The copies come with the most wanted first.
 */
export async function measureTrimmed(
  copies: readonly EpisodeCopy[],
  held: readonly HeldFile[],
  budgetSeconds: number,
  signal = new AbortController().signal,
): Promise<void> {
  const entries = new Map(held.map(({ entry }) => [keyOf(entry), entry]));
  async function lengthOf({ rendition, labels, original }: EpisodeCopy): Promise<number> {
    const entry = entries.get(keyOf(labels));
    const isCurrent =
      entry?.sourceHash === original?.hash && rendition?.hasSameAudio(entry?.recipe) === true;
    const map =
      (isCurrent ? entry?.timeMap : undefined) ??
      // The sync reports a file that cannot be processed.
      (await rendition?.timeMap(signal).catch(() => signal.throwIfAborted()));
    if (map) labels.seconds = fileSeconds(unpackTimeMap(map));
    return labels.seconds ?? 0;
  }
  let [left, misses] = [budgetSeconds, 0];
  for (const parts of Map.groupBy(copies, ({ episode }) => episode).values()) {
    const seconds = sum(await Promise.all(parts.map(lengthOf)));
    if (seconds <= left) left -= seconds;
    else if (++misses === MAX_MISSES) return;
  }
}
