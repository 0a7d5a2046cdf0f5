import type { feedChannels } from '#shared/contract/feeds.ts';
import type { Handlers } from '#shared/contract/index.ts';
import type { Services } from '../services.ts';
import { loadFeed } from './fetch-feed.ts';

export function feedHandlers(services: Services): Handlers<typeof feedChannels> {
  const { jobs, workers } = services;
  return {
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
