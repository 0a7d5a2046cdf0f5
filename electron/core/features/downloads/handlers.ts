import type { downloadChannels } from '#shared/contract/downloads.ts';
import type { Handlers } from '#shared/contract/index.ts';
import type { Uses } from '../../platform/services.ts';
import * as publisherKeys from '../../store/downloads/publisher-keys.ts';
import * as queue from '../../store/downloads/queue.ts';
import { noteUpkeep } from '../../store/upkeep-rules.ts';
import { folderProblem, orNotResponding } from '../local-files/download-folder.ts';
import { measureFiles } from '../local-files/measure-files.ts';
import { moveFolder } from '../local-files/move-folder.ts';
import { useFolderAsItIs } from '../local-files/use-folder.ts';
import type { Downloads } from './downloads.ts';
import { chooseVersion, listVersions } from './episode-versions.ts';

/** The requests that are left out involve other features, and so belong to workflows. */
export function downloadHandlers(
  services: Uses<'home' | 'db' | 'config' | 'events' | 'jobs' | 'workers'>,
  downloads: Downloads,
): Omit<Handlers<typeof downloadChannels>, 'downloads.fetch' | 'downloads.deleteFiles'> {
  const { db, jobs, events, workers } = services;
  return {
    'downloads.list': () => downloads.list(),
    'downloads.count': () => queue.count(db),
    'downloads.start': ({ episodeIds }) => downloads.start(episodeIds),
    'downloads.pause': ({ episodeIds }) => downloads.pause(episodeIds),
    'downloads.cancel': ({ episodeIds }) => {
      db.transaction(() => episodeIds.forEach((id) => noteUpkeep(db, id, { declined: 1 })));
      return downloads.cancel(episodeIds);
    },
    'downloads.versions': ({ episodeId }) => listVersions(services, episodeId),
    'downloads.chooseVersion': async ({ episodeId, key }) => {
      if (chooseVersion(services, episodeId, key)) await downloads.startOver(episodeId);
    },
    'downloads.keys': () => publisherKeys.list(db),
    'downloads.addKeys': async ({ text }) => {
      publisherKeys.save(db, await workers.run('readPublicKeys', { text }));
      events.changed('settings.changed');
    },
    'downloads.removeKey': ({ fingerprint }) => {
      publisherKeys.remove(db, fingerprint);
      events.changed('settings.changed');
    },
    'downloads.measure': (scope) =>
      jobs.run({ kind: 'upkeep', title: 'Measuring downloads' }, ({ signal }) =>
        measureFiles(services, scope, signal),
      ),
    'downloads.folder': async () => ({
      path: services.config.downloadFolder,
      problem: await orNotResponding(services, folderProblem(services)),
    }),
    'downloads.useFolder': async () => {
      await useFolderAsItIs(services);
      await downloads.resumeIfFolderIsBack();
    },
    'downloads.moveFolder': ({ path }) =>
      jobs.run({ kind: 'move-downloads', title: 'Moving downloads' }, (job) =>
        moveFolder(services, path, job),
      ),
  };
}
