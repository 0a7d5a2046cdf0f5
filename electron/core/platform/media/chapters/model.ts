import type { FeedChapter } from '#shared/feed/model.ts';
import { httpUrlOrNull } from '#shared/http-url.ts';

const MAX_CHAPTERS = 5000;

export interface Chapter extends FeedChapter {
  /** Null if the chapter lasts to the end of the episode. */
  endSeconds: number | null;
  picture: { type: string; bytes: Uint8Array } | null;
  /** False for a marker that only changes the picture or link, and is not listed. */
  toc: boolean;
}

export type FoundChapter = Partial<Chapter> & Pick<Chapter, 'startSeconds'>;

/** In order of time. A chapter that names no end lasts until the next listed one. */
export function normaliseChapters(found: readonly FoundChapter[]): Chapter[] {
  const sorted = found
    .filter(({ startSeconds }) => Number.isFinite(startSeconds) && startSeconds >= 0)
    .sort((a, b) => a.startSeconds - b.startSeconds)
    .slice(0, MAX_CHAPTERS);
  return sorted.map(({ startSeconds, endSeconds, title, url, imageUrl, picture, toc }) => ({
    startSeconds,
    endSeconds:
      endSeconds && endSeconds > startSeconds
        ? endSeconds
        : (sorted.find((next) => next.startSeconds > startSeconds && next.toc !== false)
            ?.startSeconds ?? null),
    title: title?.replace(/\p{Cc}+/gu, ' ').trim() || null,
    url: httpUrlOrNull(url),
    imageUrl: httpUrlOrNull(imageUrl),
    picture: picture ?? null,
    toc: toc ?? true,
  }));
}
