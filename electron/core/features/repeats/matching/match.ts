import type { Stretch } from '#shared/time-map.ts';
import type { Clip, ClipIndex } from './clip.ts';
import { runAround } from './compare.ts';
import { FRAMES_PER_SECOND } from './fingerprint.ts';
import { trimRun } from './trim.ts';

/**
 * A voice says many syllables alike, so an offset is compared only after several hits that are
 * too far apart for one syllable, and close enough for one repeat.
 */
const MIN_HITS = 3;
const MIN_HIT_GAP = 0.4 * FRAMES_PER_SECOND;
const MAX_HIT_GAP = 4 * FRAMES_PER_SECOND;
const MIN_MATCH_FRAMES = 2 * FRAMES_PER_SECOND;

/** A stretch of one clip, which another has `shift` seconds later. */
export interface Match extends Stretch {
  shift: number;
}

export const lengthOf = ({ startSeconds, endSeconds }: Stretch): number =>
  endSeconds - startSeconds;

/** The same match, as the other clip has it. */
export const reversed = ({ startSeconds, endSeconds, shift }: Match): Match => ({
  startSeconds: startSeconds + shift,
  endSeconds: endSeconds + shift,
  shift: -shift,
});

/** The stretches of the indexed clip that are the same recording as some of `other`. They may overlap. */
export function findMatches(index: ClipIndex, other: Clip): Match[] {
  const { clip } = index;
  // Both hold frames of the indexed clip, for each offset.
  const lastHits = new Int32Array(clip.frames + other.frames + 2).fill(-MAX_HIT_GAP);
  const comparedUpTo = new Int32Array(lastHits.length);
  const hitCounts = new Uint8Array(lastHits.length);
  const matches: Match[] = [];
  index.forEachHit(other, (frame, otherFrame) => {
    const offset = otherFrame - frame + clip.frames;
    if (frame < (comparedUpTo[offset] as number)) return;
    const gap = frame - (lastHits[offset] as number);
    if (gap < MIN_HIT_GAP) return;
    const hits = gap < MAX_HIT_GAP ? Math.min(MIN_HITS, (hitCounts[offset] as number) + 1) : 1;
    lastHits[offset] = frame;
    hitCounts[offset] = hits;
    if (hits < MIN_HITS) return;
    const run = runAround(clip, other, frame, otherFrame);
    // A short run may have ended only because its offset is a frame out.
    comparedUpTo[offset] = run.end;
    if (run.end - run.start < MIN_MATCH_FRAMES) return;
    comparedUpTo[run.shift + clip.frames] = comparedUpTo[run.shift + clip.frames + 1] = run.end;
    for (const { start, end, shift } of trimRun(clip, other, run)) {
      matches.push({
        startSeconds: Math.max(start, -shift) / FRAMES_PER_SECOND,
        endSeconds: end / FRAMES_PER_SECOND,
        shift: shift / FRAMES_PER_SECOND,
      });
    }
  });
  return matches;
}
