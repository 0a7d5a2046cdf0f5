import { toSourceSeconds, totalSeconds, type Stretch } from '#shared/time-map.ts';
import type { Chapter } from '../../platform/media/chapters/model.ts';

/** A shorter chapter joins its neighbour. */
const MIN_CHAPTER_SECONDS = 1;
/** A last part shorter than this fraction of a full part joins the previous part. */
const MIN_REST = 0.25;

/** A stretch of the source, in its own seconds. */
export interface Span {
  start: number;
  /** Null for the last span, which runs to the end. */
  end: number | null;
  title: string | null;
}

export const WHOLE: Span = { start: 0, end: null, title: null };

/** Only what is `kept` counts towards a part's length. */
export function spansByTime(kept: Stretch[], partSeconds: number): Span[] {
  const count = Math.max(1, Math.ceil(totalSeconds(kept) / partSeconds - MIN_REST));
  const startOf = (at: number): number =>
    at === 0 ? 0 : toSourceSeconds({ leadSeconds: 0, kept, speed: 1 }, at * partSeconds);
  return join(Array.from({ length: count }, (_, at) => ({ start: startOf(at), title: null })));
}

/** Each span runs to the next chapter's start, so that no audio is lost between spans. */
export function spansByChapter(seconds: number, chapters: readonly Chapter[]): Span[] {
  const starts: Omit<Span, 'end'>[] = [{ start: 0, title: null }];
  for (const { startSeconds: start, title, toc } of chapters) {
    const last = starts.at(-1);
    if (!last || !toc || start > seconds - MIN_CHAPTER_SECONDS) continue;
    if (start - last.start >= MIN_CHAPTER_SECONDS) starts.push({ start, title });
    else last.title = title ?? last.title;
  }
  return starts.length > 1 ? join(starts) : [WHOLE];
}

function join(starts: Omit<Span, 'end'>[]): Span[] {
  return starts.map((span, at) => ({ ...span, end: starts[at + 1]?.start ?? null }));
}
