import { plural } from '#shared/format.ts';
import type { JobContext } from '../../../platform/jobs/jobs.ts';
import type { Uses } from '../../../platform/services.ts';
import * as showStore from '../../../store/shows.ts';
import { fetchFeed, showRequest } from '../../feeds/fetch-feed.ts';
import type { PreparedItem } from './prepare-feed.ts';
import { storeBackCatalogue } from './store-feed.ts';

/** Guards against a server that makes up pages without end. The next request continues from there. */
const MAX_PAGES = 200;

/** Follows a paged feed (RFC 5005) into the past. What was read before a failure is kept. */
export async function loadOlderPages(
  services: Uses<'db' | 'secrets' | 'events' | 'workers' | 'http'>,
  showId: string,
  job: JobContext,
): Promise<{ newEpisodes: number }> {
  const { db, events, workers } = services;
  const { signal } = job;
  const { url: feedUrl, credentials } = await showRequest(services, showId);
  const visited = new Set<string | null>([feedUrl]);
  const pages: PreparedItem[][] = [];
  let url = showStore.showRow(db, showId).older_page_url;
  let stored: string[];
  try {
    while (url !== null && pages.length < MAX_PAGES) {
      job.progress(null, plural(pages.length, 'page'));
      const { document, version } = await fetchFeed(services, { url, credentials, signal });
      const page = document && (await workers.run('prepareFeed', document, signal));
      const isRepeat = visited.has(version.content_hash);
      visited.add(url).add(version.content_hash);
      pages.unshift(page?.items ?? []);
      const next = page?.channel.paging.next ?? null;
      url = isRepeat || visited.has(next) ? null : next;
    }
  } finally {
    stored = (await storeBackCatalogue(db, showId, pages.flat())).addedIds;
    showStore.update(db, showId, { older_page_url: url, has_read_older: 1 });
    events.changed('library.changed');
  }
  return { newEpisodes: stored.length };
}
