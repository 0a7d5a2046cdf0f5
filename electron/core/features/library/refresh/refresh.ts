import type { OutputOf } from '#shared/contract/index.ts';
import { AppError } from '#shared/errors.ts';
import { formatDuration } from '#shared/format.ts';
import type { JobContext } from '../../../platform/jobs/jobs.ts';
import type { Uses } from '../../../platform/services.ts';
import { channelOf, moveShow, type ShowRow } from '../../../store/shows.ts';
import { showRequest } from '../../feeds/fetch-feed.ts';
import { forEachFeed } from './each-feed.ts';
import { followFeed } from './follow-feed.ts';
import { recordFailure, recordSuccess } from './refresh-state.ts';
import { storeFeed } from './store-feed.ts';

export async function refresh(
  services: Uses<'db' | 'secrets' | 'events' | 'workers' | 'http' | 'log'>,
  shows: readonly ShowRow[],
  job: JobContext,
): Promise<OutputOf<'shows.refresh'>> {
  const withFeeds = shows.filter((show): show is ShowRow & { url: string } => show.url !== null);
  let newEpisodes = 0;
  const errors = await forEachFeed(services, withFeeds, job, async (show) => {
    const wait = Date.parse(show.retry_at ?? '') - Date.now();
    if (wait > 0)
      throw new AppError(
        'http',
        `The feed's server has asked Podferry to wait another ${formatDuration(wait / 1000)}.`,
      );
    try {
      const added = await refreshShow(services, show, job.signal);
      newEpisodes += added;
    } catch (error) {
      if (!job.signal.aborted) recordFailure(services.db, show.id, error);
      throw error;
    }
  });
  return { newEpisodes, errors };
}

export async function refreshShow(
  services: Uses<'db' | 'secrets' | 'workers' | 'http'>,
  show: ShowRow,
  signal: AbortSignal,
): Promise<number> {
  const { db } = services;
  const request = { ...(await showRequest(services, show.id)), known: show, signal };
  const { newFeedUrl } = channelOf(db, show);
  const { feed, version, permanentUrl } = await followFeed(services, request, newFeedUrl);
  const added = feed ? (await storeFeed(db, show.id, feed)).addedIds.length : 0;
  db.transaction(() => {
    moveShow(db, show, permanentUrl);
    recordSuccess(db, show.id, version);
  });
  return added;
}
