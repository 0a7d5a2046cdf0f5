import PQueue from 'p-queue';
import type { FeedFailure } from '#shared/contract/library.ts';
import { AppError } from '#shared/errors.ts';
import { toFailure } from '../failure.ts';
import { fetchFeed, type FeedVersion } from '../feeds/fetch-feed.ts';
import type { JobContext } from '../jobs/jobs.ts';
import type { Services } from '../services.ts';
import { normaliseFeedAddress } from './feed-address.ts';
import { showRow, type ShowRow } from './rows.ts';
import { createShow } from './shows.ts';
import { storeFeed } from './store-feed.ts';

const PARALLEL_FEEDS = 24;

export async function subscribe(
  services: Services,
  addresses: readonly string[],
  job: JobContext,
): Promise<{ showIds: string[]; errors: FeedFailure[] }> {
  const { db } = services;
  const stored = (url: string): ShowRow | undefined =>
    db.get<ShowRow>('SELECT * FROM shows WHERE url = ?', url);
  const urls = [...new Set(addresses.map(normaliseFeedAddress))];
  const errors = await forEachFeed(services, urls, job, async (url) => {
    if (stored(url)?.subscribed) return;
    const { feed, version } = await fetchFeed(services, url, null, job.signal);
    if (!feed) throw new AppError('not-a-feed', 'The server sent no feed.');
    db.transaction(() => {
      const show = stored(url) ?? createShow(db, url, feed.title ?? new URL(url).hostname);
      db.run('UPDATE shows SET subscribed = 1 WHERE id = ?', show.id);
      storeFeed(db, show, feed);
      recordFetch(services, show.id, version);
    });
  });
  const shows = urls.flatMap((url) => stored(url) ?? []).filter((show) => show.subscribed);
  return { showIds: shows.map((show) => show.id), errors };
}

export async function refresh(
  services: Services,
  showId: string | undefined,
  job: JobContext,
): Promise<{ newEpisodes: number; errors: FeedFailure[] }> {
  const { db } = services;
  const rows = showId
    ? [showRow(db, showId)]
    : db.all<ShowRow>('SELECT * FROM shows WHERE subscribed');
  const shows = new Map(rows.flatMap((show) => (show.url === null ? [] : [[show.url, show]])));
  let newEpisodes = 0;
  const errors = await forEachFeed(services, [...shows.keys()], job, async (url) => {
    const show = shows.get(url) as ShowRow;
    const { feed, version } = await fetchFeed(services, url, show, job.signal);
    db.transaction(() => {
      if (feed) newEpisodes += storeFeed(db, show, feed);
      recordFetch(services, show.id, version);
    });
  });
  for (const { url, message } of errors)
    db.run('UPDATE shows SET error = ? WHERE url = ?', message, url);
  return { newEpisodes, errors };
}

function recordFetch({ db }: Services, showId: string, version: FeedVersion): void {
  db.run(
    `UPDATE shows SET etag = ?, last_modified = ?, content_hash = ?, refreshed_at = ?, error = NULL
     WHERE id = ?`,
    ...[
      version.etag,
      version.last_modified,
      version.content_hash,
      new Date().toISOString(),
      showId,
    ],
  );
}

/** One dead feed stops none of the others. */
async function forEachFeed(
  { events, log }: Services,
  urls: readonly string[],
  job: JobContext,
  work: (url: string) => Promise<void>,
): Promise<FeedFailure[]> {
  let finished = 0;
  const attempt = async (url: string): Promise<FeedFailure[]> => {
    try {
      if (!job.signal.aborted) await work(url);
      return [];
    } catch (error) {
      const failure = toFailure(error);
      if (failure.code === 'internal') log(`Reading ${url} failed`, error);
      return [{ url, ...failure }];
    } finally {
      finished += 1;
      job.progress(finished / urls.length, `${finished} of ${urls.length}`);
      events.changed('library.changed');
    }
  };
  const queue = new PQueue({ concurrency: PARALLEL_FEEDS });
  const failures = await queue.addAll(urls.map((url) => () => attempt(url)));
  job.signal.throwIfAborted();
  return failures.flat();
}
