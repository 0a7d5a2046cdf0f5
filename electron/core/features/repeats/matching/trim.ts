import type { Clip } from './clip.ts';
import type { Run } from './compare.ts';
import { BAND_EDGES_HZ, BANDS, DB, FRAMES_PER_SECOND } from './fingerprint.ts';

/** Left at an edge, where two different words may begin alike. */
const MARGIN_FRAMES = 5;
const QUIET_ABOVE_FLOOR = 6 * DB;
/** A held chord is shorter than this. Anything longer without a change is noise, hum or silence. */
const MAX_STEADY_FRAMES = 5 * FRAMES_PER_SECOND;
const MIN_CHANGING_SHARE = 0.08;
const MEAN_FRAMES = 5;
const CHANGE_RANGE = 20 * DB;
/** More than steady noise moves a band's mean level by chance, which is most in narrow bands. */
const MIN_CHANGES = BAND_EDGES_HZ.slice(1).map(
  (top, band) => Math.max(3, 55 / Math.sqrt(top - (BAND_EDGES_HZ[band] as number))) * DB,
);

function changesAt({ levels, peaks, floor, frames }: Clip, frame: number): boolean {
  if (frame < MEAN_FRAMES || frame + MEAN_FRAMES > frames) return false;
  const peak = Math.max(...peaks.subarray(frame - MEAN_FRAMES, frame + MEAN_FRAMES));
  const lowest = Math.max(floor, peak - CHANGE_RANGE);
  return MIN_CHANGES.some((minChange, band) => {
    let change = 0;
    for (let at = frame; at < frame + MEAN_FRAMES; at += 1) {
      change += Math.max(lowest, levels[at * BANDS + band] as number);
      change -= Math.max(lowest, levels[(at - MEAN_FRAMES) * BANDS + band] as number);
    }
    return Math.abs(change) >= minChange * MEAN_FRAMES;
  });
}

function withoutQuietEdges({ peaks, floor }: Clip, { start, end, shift }: Run): Run {
  const isQuiet = (frame: number): boolean => (peaks[frame] as number) < floor + QUIET_ABOVE_FLOOR;
  while (start < end && isQuiet(start)) start += 1;
  const matchedUpTo = end;
  while (start < end && isQuiet(end - 1)) end -= 1;
  // The last frame that hears a sound is centred after the sound's end.
  return { start, end: end < matchedUpTo ? end - 1 : end, shift };
}

/** The parts of a run in `clip` that are safe to call a repeat: sound that changes, short of its edges. */
export function trimRun(clip: Clip, other: Clip, run: Run): Run[] {
  const { shift } = run;
  // Where either recording ends, there is nothing beyond the edge to protect.
  const start = run.start + (run.start > 0 && run.start + shift > 0 ? MARGIN_FRAMES : 0);
  const end =
    run.end - (run.end < clip.frames && run.end + shift + 1 < other.frames ? MARGIN_FRAMES : 0);
  const parts: (Run & { changes: number })[] = [];
  for (let frame = start; frame < end; frame += 1) {
    if (!changesAt(clip, frame)) continue;
    const last = parts.at(-1);
    if (last && frame - last.end < MAX_STEADY_FRAMES) {
      last.end = frame + 1;
      last.changes += 1;
    } else parts.push({ start: frame, end: frame + 1, shift, changes: 1 });
  }
  return parts.flatMap((part) => {
    const trimmed = withoutQuietEdges(clip, {
      start: part.start - start < MAX_STEADY_FRAMES ? start : part.start,
      end: end - part.end < MAX_STEADY_FRAMES ? end : part.end,
      shift,
    });
    return part.changes >= MIN_CHANGING_SHARE * (trimmed.end - trimmed.start) ? trimmed : [];
  });
}
