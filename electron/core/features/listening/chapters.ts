import type { EpisodeChapters } from '#shared/contract/library.ts';
import type { Config } from '../../platform/config/config.ts';
import type { Chapter } from '../../platform/media/chapters/model.ts';
import { pick } from '../../platform/pick.ts';
import type { Uses } from '../../platform/services.ts';
import { episodeRow, itemOf } from '../../store/episodes.ts';
import { fileOf } from '../../store/files.ts';
import { ProcessingCache } from '../processing/cache.ts';
import { FeedChapters } from '../processing/feed-chapters.ts';

type Needs = Uses<'home' | 'db' | 'config' | 'secrets' | 'events' | 'workers' | 'http' | 'art'>;

/** Two lists mean the same chapter if they start it this close together. */
const SAME_START_SECONDS = 1;

const readers = new WeakMap<Config, FeedChapters>();

export function feedChaptersOf(services: Needs): FeedChapters {
  const reader =
    readers.get(services.config) ?? new FeedChapters(services, new ProcessingCache(services));
  readers.set(services.config, reader);
  return reader;
}

/** The feed's list (Podlove or JSON) leads, and the file's (ID3 or MP4) fills in what it lacks. */
function mergeChapters(fromFeed: Chapter[], fromFile: Chapter[]): Chapter[] {
  const feedLeads = fromFeed.length > 1 || fromFile.length <= fromFeed.length;
  const [leading, other] = feedLeads ? [fromFeed, fromFile] : [fromFile, fromFeed];
  return leading.map((chapter) => {
    const match = other.find(
      ({ startSeconds }) => Math.abs(startSeconds - chapter.startSeconds) <= SAME_START_SECONDS,
    );
    return {
      ...chapter,
      title: chapter.title ?? match?.title ?? null,
      url: chapter.url ?? match?.url ?? null,
      imageUrl: chapter.imageUrl ?? match?.imageUrl ?? null,
      picture: chapter.picture ?? match?.picture ?? null,
      endSeconds:
        chapter.endSeconds ?? (leading.length === other.length ? match?.endSeconds : null) ?? null,
    };
  });
}

export async function chapterLists(
  services: Needs,
  episodeId: string,
): Promise<{ fromFeed: Chapter[]; fromFile: Chapter[] }> {
  const file = fileOf(services, episodeId);
  const [feed, fromFile] = await Promise.all([
    feedChaptersOf(services).of(episodeId),
    // A file that is gone or damaged leaves the feed's chapters.
    file === null ? null : services.workers.run('readFileChapters', { file }).catch(() => null),
  ]);
  return { fromFeed: feed.chapters, fromFile: fromFile ?? [] };
}

export async function chaptersWithPictures(
  services: Needs,
  episodeId: string,
): Promise<{ chapters: Chapter[]; soundbites: EpisodeChapters['soundbites'] }> {
  const { db } = services;
  const { soundbites = [] } = itemOf(db, episodeRow(db, episodeId)).podcast;
  const { fromFeed, fromFile } = await chapterLists(services, episodeId);
  return {
    chapters: mergeChapters(fromFeed, fromFile),
    soundbites: soundbites.flatMap(({ startTime, duration, value }) =>
      startTime === undefined || !duration
        ? []
        : { startSeconds: startTime, endSeconds: startTime + duration, title: value ?? null },
    ),
  };
}

export async function episodeChapters(
  services: Needs,
  episodeId: string,
): Promise<EpisodeChapters> {
  const { chapters, soundbites } = await chaptersWithPictures(services, episodeId);
  return {
    soundbites,
    chapters: chapters.map((chapter) =>
      pick(chapter, ['startSeconds', 'endSeconds', 'title', 'url', 'imageUrl', 'toc']),
    ),
  };
}
