import type {
  CrawlCounts,
  directoryChannels,
  DirectoryStatus,
} from '#shared/contract/extras/directory.ts';
import type { Handlers } from '#shared/contract/index.ts';
import { AppError } from '#shared/errors.ts';
import { registerCover } from '../../features/discovery/covers.ts';
import { subscriptionAt } from '../../features/discovery/feed-urls.ts';
import type { Database } from '../../platform/db/database.ts';
import { pick } from '../../platform/pick.ts';
import type { Uses } from '../../platform/services.ts';
import {
  clearListings,
  countListings,
  searchListings,
  withDirectory,
} from '../../store/directory.ts';
import { CRAWL_DEFAULTS } from './defaults.ts';
import type { Target } from './model.ts';
import { crawlFeeds } from './modes/feed.ts';
import { parseUrlList } from './urls.ts';

type Needs = Uses<'home' | 'host' | 'db' | 'events' | 'jobs' | 'http' | 'art' | 'log'>;
const MAX_FAILURES = 100;
const ANNOUNCE_EVERY_MS = 1000;
const EMPTY: DirectoryStatus = { shows: 0, episodes: 0, blocked: 0, failed: 0, failures: [] };
const TABLES = ['crawl_outcomes', 'crawl_cursors', 'crawl_queue'];
const QUIET = { result: () => undefined, candidates: () => undefined, note: () => undefined };

export function directoryHandlers(services: Needs): Handlers<typeof directoryChannels> {
  const { home, jobs, events } = services;

  function refuseWhileCrawling(): void {
    if (jobs.list().some(({ kind }) => kind === 'crawl'))
      throw new AppError('busy', 'A crawl is running. Wait for it, or cancel it.');
  }

  function crawl(targets: Target[]): Promise<CrawlCounts> {
    refuseWhileCrawling();
    const about = { kind: 'crawl', title: 'Crawling', subject: 'directory' } as const;
    return jobs.run(about, async ({ signal, progress }) => {
      const announce = (): void => events.changed('directory.changed');
      const ticker = setInterval(announce, ANNOUNCE_EVERY_MS);
      const report = { ...QUIET, progress, warn: services.log };
      try {
        return (await crawlFeeds({ services, signal, report }, targets, CRAWL_DEFAULTS)).counts;
      } finally {
        clearInterval(ticker);
        announce();
      }
    });
  }

  return {
    'directory.status': () => withDirectory(home, statusOf) ?? EMPTY,
    'directory.search': ({ words }) =>
      searchListings(home, words).map((listing) => ({
        ...pick(listing, ['title', 'author', 'url', 'episodeCount', 'latestAt']),
        art: registerCover(services.art, listing.imageUrl, { publicOnly: true }),
        showId: subscriptionAt(services.db, listing.url)?.id ?? null,
      })),
    'directory.crawl': ({ text }) => {
      const urls = parseUrlList(text);
      if (urls.length === 0) throw new AppError('invalid-input', 'Give at least one URL.');
      return crawl(urls.map((url) => ({ url, trusted: true })));
    },
    'directory.retry': () => {
      const failed = withDirectory(home, (db) =>
        db.all<{ url: string; trusted: number }>(
          "SELECT url, trusted FROM crawl_outcomes WHERE outcome = 'failed' ORDER BY url",
        ),
      );
      // A URL from a snapshot or a ping still may not lead to a private network.
      return crawl((failed ?? []).map(({ url, trusted }) => ({ url, trusted: trusted === 1 })));
    },
    'directory.clear': () => {
      refuseWhileCrawling();
      withDirectory(home, (db) => {
        db.transaction(() => {
          clearListings(db);
          for (const table of TABLES) db.run(`DELETE FROM ${table}`);
        });
        db.run('VACUUM');
      });
      events.changed('directory.changed');
    },
  };
}

function statusOf(db: Database): DirectoryStatus {
  const counts = db.get<Pick<DirectoryStatus, 'blocked' | 'failed'>>(
    `SELECT (SELECT count(*) FROM crawl_outcomes WHERE outcome = 'blocked') AS blocked,
       (SELECT count(*) FROM crawl_outcomes WHERE outcome = 'failed') AS failed`,
  );
  const failures = db
    .all<{ url: string; message: string; at: number }>(
      `SELECT url, reason AS message, attempted_at AS at FROM crawl_outcomes
       WHERE outcome = 'failed' ORDER BY attempted_at DESC LIMIT ${MAX_FAILURES}`,
    )
    .map(({ at, ...failure }) => ({ ...failure, attemptedAt: new Date(at).toISOString() }));
  return { ...EMPTY, ...countListings(db), ...counts, failures };
}
