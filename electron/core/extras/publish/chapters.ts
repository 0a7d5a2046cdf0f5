import { AppError } from '#shared/errors.ts';
import { episodeDetailsSchema, type EpisodeDetails } from '#shared/publication.ts';
import { describeIssues } from '#shared/validation.ts';
import { readJsonChapters } from '../../formats/chapters/json.ts';
import type { Chapter } from '../../platform/media/chapters/model.ts';
import { attachedText } from './attached-text.ts';

type Chapters = EpisodeDetails['chapters'];

export function toChapters(chapters: readonly Chapter[]): Chapters {
  return chapters.map(({ startSeconds, title, url, imageUrl, toc }) => ({
    start: startSeconds,
    title: title ?? '',
    url: url?.replaceAll(' ', '%20') ?? '',
    img: imageUrl?.replaceAll(' ', '%20') ?? '',
    toc,
  }));
}

/** Validates the chapters, because a stored episode that breaks its schema cannot be read again. */
export function readChapters(bytes: Buffer, name: string): Chapters {
  const found = readJsonChapters(Buffer.from(attachedText(bytes, name)));
  const parsed = episodeDetailsSchema.shape.chapters.safeParse(toChapters(found));
  if (!parsed.success)
    throw new AppError(
      'invalid-input',
      `${name} has a chapter that cannot be used. Times are in seconds. ${describeIssues(parsed.error)}`,
    );
  if (parsed.data.length === 0)
    throw new AppError('invalid-input', `${name} has no chapter with a startTime.`);
  return parsed.data;
}
