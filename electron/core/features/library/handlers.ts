import type { Handlers } from '#shared/contract/index.ts';
import type { libraryChannels } from '#shared/contract/library.ts';
import type { Services } from '../../platform/services.ts';
import { listEpisodeIds } from '../../store/episode-list.ts';
import { followedShows, showRow } from '../../store/shows.ts';
import { deleteFiles } from '../local-files/files.ts';
import { episodeDetail, listEpisodes, markEpisodes } from './episodes.ts';
import { loadOlderPages } from './refresh/older-pages.ts';
import { refresh } from './refresh/refresh.ts';
import { configureShow } from './show-settings.ts';
import { findShow, listShows } from './shows.ts';
import { subscribe } from './subscriptions.ts';

export function libraryHandlers(
  services: Services,
  cancelDownloads: (episodeIds: string[]) => Promise<void>,
): Handlers<typeof libraryChannels> {
  const { db, jobs, events } = services;
  return {
    'shows.list': () => listShows(db),
    'shows.find': ({ name }) => findShow(db, name),
    'shows.subscribe': ({ urls, login }) =>
      jobs.run({ kind: 'subscribe', title: 'Subscribing' }, async (job) => {
        const { showIds, errors } = await subscribe(
          services,
          urls.map((url) => ({ url, login })),
          job,
        );
        const shows = new Map(listShows(db).map((show) => [show.id, show]));
        return { shows: [...new Set(showIds)].flatMap((id) => shows.get(id ?? '') ?? []), errors };
      }),
    'shows.unsubscribe': async (input) => {
      const { id } = showRow(db, input.showId);
      const episodeIds = db.column<string>('SELECT id FROM episodes WHERE show_id = ?', id);
      await cancelDownloads(episodeIds);
      const deletedFiles = input.deleteFiles ? await deleteFiles(services, episodeIds) : 0;
      db.transaction(() => {
        db.run('UPDATE shows SET subscribed = 0 WHERE id = ?', id);
        // These pins would hold their copies on the devices, which the user has agreed to clear.
        db.run(
          `DELETE FROM episode_pins WHERE episode_id NOT IN (SELECT episode_id FROM files)
             AND episode_id IN (SELECT id FROM episodes WHERE show_id = ?)`,
          id,
        );
      });
      events.changed('library.changed', 'devices.changed');
      return { deletedFiles };
    },
    'shows.refresh': ({ showId }) =>
      jobs.run({ kind: 'refresh', title: 'Refreshing', subject: showId }, (job) =>
        refresh(services, showId === undefined ? followedShows(db) : [showRow(db, showId)], job),
      ),
    'shows.loadOlder': ({ showId }) =>
      jobs.run({ kind: 'refresh', title: 'Loading older episodes', subject: showId }, (job) =>
        loadOlderPages(services, showId, job),
      ),
    'shows.configure': (changes) => configureShow(services, changes),
    'episodes.list': (query) => listEpisodes(services, query),
    'episodes.ids': (query) => listEpisodeIds(db, query),
    'episodes.get': ({ episodeId }) => episodeDetail(services, episodeId),
    'episodes.chapters': async ({ episodeId }) =>
      (await import('../listening/chapters.ts')).episodeChapters(services, episodeId),
    'episodes.mark': ({ episodeIds, played }) => {
      markEpisodes(services, episodeIds, played);
      return { marked: new Set(episodeIds).size };
    },
  };
}
