import type { Stretch } from '#shared/time-map.ts';
import type { Clip, ClipIndex } from './clip.ts';
import { runAround } from './compare.ts';
import { FRAMES_PER_SECOND } from './fingerprint.ts';
import { trimRun } from './trim.ts';

/** One hit is often chance. Two at the same offset, this close together, are worth a look. */
const MAX_HIT_GAP = 5 * FRAMES_PER_SECOND;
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
  const matches: Match[] = [];
  index.forEachHit(other, (frame, otherFrame) => {
    const offset = otherFrame - frame + clip.frames;
    if (frame < (comparedUpTo[offset] as number)) return;
    const lastHit = Math.max(
      lastHits[offset - 1] as number,
      lastHits[offset] as number,
      lastHits[offset + 1] as number,
    );
    lastHits[offset] = frame;
    if (frame - lastHit >= MAX_HIT_GAP) return;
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
