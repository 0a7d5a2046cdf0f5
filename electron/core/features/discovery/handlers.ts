import type { discoveryChannels } from '#shared/contract/discovery.ts';
import type { Handlers } from '#shared/contract/index.ts';
import type { Uses } from '../../platform/services.ts';

type Needs = Uses<
  'home' | 'db' | 'config' | 'secrets' | 'events' | 'jobs' | 'workers' | 'http' | 'art' | 'log'
>;

export function discoveryHandlers(services: Needs): Handlers<typeof discoveryChannels> {
  const { jobs } = services;
  return {
    'discovery.search': ({ words }) =>
      jobs.run({ kind: 'discover', title: 'Searching' }, async ({ signal }) =>
        (await import('./search.ts')).searchDirectories(services, words, signal),
      ),
    'discovery.find': ({ text, login, ticket }) =>
      jobs.run({ kind: 'discover', title: 'Finding shows', subject: ticket }, async ({ signal }) =>
        (await import('./find.ts')).find(services, text, login, signal),
      ),
    'discovery.subscribe': ({ urls, login, ticket }) =>
      jobs.run({ kind: 'subscribe', title: 'Subscribing', subject: ticket }, async (job) =>
        (await import('./subscribe.ts')).subscribeToAny(services, urls, login, job),
      ),
  };
}
