import type { importChannels } from '#shared/contract/imports.ts';
import type { Handlers } from '#shared/contract/index.ts';
import { writeAtomically } from '../../platform/files/write-atomically.ts';
import type { Uses } from '../../platform/services.ts';
import type { Profiles } from '../devices/profiles.ts';
import { listShows } from '../library/shows.ts';
import { describeLibrary, importLibrary } from './import-library.ts';
import { usualPlaces } from './places.ts';

type Needs = Uses<
  'home' | 'db' | 'config' | 'secrets' | 'events' | 'jobs' | 'workers' | 'http' | 'log'
>;

export function importHandlers(
  services: Needs,
  profiles: Profiles,
): Handlers<typeof importChannels> {
  const { db, jobs, workers } = services;
  return {
    'imports.places': usualPlaces,
    'imports.preview': async ({ path }) =>
      describeLibrary(db, await workers.run('readOtherLibrary', { source: path })),
    'imports.run': ({ path }) =>
      jobs.run({ kind: 'move-in', title: 'Importing' }, async (job) => {
        const library = await workers.run('readOtherLibrary', { source: path });
        return importLibrary(services, profiles, library, job);
      }),
    'imports.exportOpml': async ({ out }) => {
      const shows = listShows(db).filter(({ url }) => url !== null);
      const opml = (await import('../../formats/opml/write-opml.ts')).writeOpml(shows);
      if (out !== undefined) await writeAtomically(out, opml);
      return { opml, feedCount: shows.length };
    },
  };
}
