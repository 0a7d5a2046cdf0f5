import type { feedChannels } from '#shared/contract/feeds.ts';
import type { Handlers } from '#shared/contract/index.ts';
import { writeAtomically } from '../../platform/files/write-atomically.ts';
import type { Uses } from '../../platform/services.ts';
import { loadFeed, loadNamedFeed } from './fetch-feed.ts';

type Needs = Uses<'db' | 'secrets' | 'jobs' | 'workers' | 'http'>;

export function feedHandlers(services: Needs): Handlers<typeof feedChannels> {
  const { jobs, workers } = services;
  return {
    'feeds.convert': ({ sources, out, ...options }) =>
      jobs.run({ kind: 'feed', title: 'Converting feeds' }, async ({ signal }) => {
        const loaded = await Promise.all(
          sources.map((source) => loadNamedFeed(services, source, signal)),
        );
        const request = { sources: loaded, options };
        const { bytes, ...report } = await workers.run('convertFeeds', request, signal);
        if (out === undefined) return { ...report, base64: Buffer.from(bytes).toString('base64') };
        await writeAtomically(out, bytes);
        return { ...report, base64: null };
      }),
    'feeds.inspect': ({ source }) => {
      const subject = 'showId' in source ? source.showId : undefined;
      return jobs.run({ kind: 'feed', title: 'Checking the feed', subject }, async ({ signal }) =>
        workers.run('inspectFeed', await loadFeed(services, source, signal), signal),
      );
    },
  };
}
