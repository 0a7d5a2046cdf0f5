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
        const { bytes, ...report } = await workers.run(
          'convertFeeds',
          { sources: loaded, options },
          signal,
        );
        if (out !== undefined) await writeAtomically(out, bytes);
        return {
          ...report,
          base64: out === undefined ? Buffer.from(bytes).toString('base64') : null,
        };
      }),
    'feeds.inspect': ({ source }) =>
      jobs.run(
        {
          kind: 'feed',
          title: 'Checking the feed',
          subject: 'showId' in source ? source.showId : undefined,
        },
        async ({ signal }) =>
          workers.run('inspectFeed', await loadFeed(services, source, signal), signal),
      ),
  };
}
