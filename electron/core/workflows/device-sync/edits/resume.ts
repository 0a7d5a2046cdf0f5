import { clamp } from '#shared/numbers.ts';
import { unpackTimeMap } from '#shared/time-map.ts';
import type { EpisodeRow } from '../../../store/episodes.ts';
import type { ManifestEntry } from '../../../sync/manifest.ts';

/** A move of less than this share of the episode, within these bounds in seconds, is not worth a new file. */
const TRIVIAL = { share: 0.02, min: 5, max: 30 };

/** What a player itself has said of its episodes. */
export interface PlayerReports {
  /** Positions that earlier syncs took over. */
  stored: ReadonlyMap<string, number>;
  /** Positions that this sync takes over. */
  positions: ReadonlyMap<string, number>;
  /** Episodes that this sync marks as played. */
  heard: ReadonlyMap<string, unknown>;
}

/** How far an episode has been heard. The position from before it was marked as unplayed does not count. */
export function heardSecondsOf(row: EpisodeRow): number {
  const isReset = row.position_at !== null && row.position_at === row.unplayed_position_at;
  return row.played_at !== null || isReset ? 0 : (row.position_seconds ?? 0);
}

/** The position that an episode's copy is cut for, or 0. `entries` are its files on the device. */
export function resumeOf(
  row: EpisodeRow,
  entries: readonly ManifestEntry[],
  reports?: PlayerReports,
): number {
  if (reports?.heard.has(row.id)) return 0;
  const [first] = entries.toSorted((a, b) => (a.part?.number ?? 0) - (b.part?.number ?? 0));
  const held = first?.resumeSeconds ?? 0;
  const news = reports?.positions.get(row.id);
  const heard = news ?? heardSecondsOf(row);
  if (heard === 0) return 0;
  const trivial = clamp((row.duration_seconds ?? 0) * TRIVIAL.share, TRIVIAL.min, TRIVIAL.max);
  const isNear = (seconds: number): boolean => Math.abs(heard - seconds) < trivial;
  // The player keeps its own bookmark, which a new cut would move.
  const reported = news ?? reports?.stored.get(row.id);
  const isPlayersOwn =
    first !== undefined &&
    reported !== undefined &&
    isNear(reported) &&
    heard > Math.min(held, startOf(first)) - trivial;
  return isPlayersOwn || isNear(held) ? held : heard;
}

function startOf({ timeMap }: ManifestEntry): number {
  return (timeMap && unpackTimeMap(timeMap).kept[0]?.startSeconds) ?? Infinity;
}
