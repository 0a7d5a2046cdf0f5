import { withSubFrames } from './chapters.ts';
import { encodeFrames, UnsafeTag, WRAPPED, type Frame } from './frame.ts';

const RENAMED: Record<string, string> = { TYER: 'TDRC', TORY: 'TDOR', IPLS: 'TIPL' };
const WITHDRAWN = new Set(['TDAT', 'TIME', 'TRDA', 'TSIZ', 'EQUA', 'RVAD']);

/** Frames of version 2.3 as 2.4 has them. Text stays in UTF-16, which both allow. */
export function toVersion4(frames: readonly Frame[]): Frame[] {
  return frames
    .filter(({ id }) => !WITHDRAWN.has(id))
    .map((frame) => {
      const { id, flags, body } = withSubFrames(frame, (all) => encodeFrames(toVersion4(all), 4));
      if ((flags & WRAPPED) !== 0) throw new UnsafeTag(`its ${id} frame is compressed or locked`);
      return { id: RENAMED[id] ?? id, flags: (flags & 0xe000) >>> 1, body };
    });
}
