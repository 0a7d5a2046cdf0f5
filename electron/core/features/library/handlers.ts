import type { Handlers } from '#shared/contract/index.ts';
import type { libraryChannels } from '#shared/contract/library.ts';
import type { Uses } from '../../platform/services.ts';
import { listEpisodeIds } from '../../store/episode-list.ts';
import { refreshableShows, showRow } from '../../store/shows.ts';
import { episodeDetail, listEpisodes, markEpisodes } from './episodes.ts';
import { loadOlderPages } from './refresh/older-pages.ts';
import { refresh } from './refresh/refresh.ts';
import { configureShow } from './show-settings.ts';
import { findShow, listShows } from './shows.ts';
import { subscribeTo, subscribeToEach } from './subscriptions.ts';

export function libraryHandlers(
  services: Uses<'db' | 'config' | 'secrets' | 'events' | 'jobs' | 'workers' | 'http' | 'log'>,
): Omit<Handlers<typeof libraryChannels>, 'shows.unsubscribe'> {
  const { db, jobs } = services;
  return {
    'shows.list': () => listShows(db),
    'shows.find': ({ name }) => findShow(db, name),
    'shows.subscribe': ({ urls, login }) =>
      jobs.run({ kind: 'subscribe', title: 'Subscribing' }, (job) =>
        subscribeToEach(services, urls, job, (url) =>
          subscribeTo(services, { url, login }, job.signal),
        ),
      ),
    'shows.refresh': ({ showId }) =>
      jobs.run({ kind: 'refresh', title: 'Refreshing', subject: showId }, (job) =>
        refresh(services, showId === undefined ? refreshableShows(db) : [showRow(db, showId)], job),
      ),
    'shows.loadOlder': ({ showId }) =>
      jobs.run({ kind: 'refresh', title: 'Loading older episodes', subject: showId }, (job) =>
        loadOlderPages(services, showId, job),
      ),
    'shows.configure': (changes) => configureShow(services, changes),
    'episodes.list': (query) => listEpisodes(services, query),
    'episodes.ids': (query) => listEpisodeIds(db, query),
    'episodes.get': ({ episodeId }) => episodeDetail(services, episodeId),
    'episodes.mark': ({ episodeIds, played }) => {
      markEpisodes(services, episodeIds, played);
      return { marked: new Set(episodeIds).size };
    },
  };
}
