import type { downloadChannels } from '#shared/contract/downloads.ts';
import type { Handlers } from '#shared/contract/index.ts';
import type { Services } from '../../platform/services.ts';
import { noteUpkeep } from '../../store/upkeep-rules.ts';
import { folderProblem } from '../local-files/download-folder.ts';
import { deleteFiles } from '../local-files/files.ts';
import { measureFiles } from '../local-files/measure-files.ts';
import { moveFolder } from '../local-files/move-folder.ts';
import { useFolderAsItIs } from '../local-files/use-folder.ts';
import { chooseEpisodes } from './choice.ts';
import type { Downloads } from './downloads.ts';
import { chooseVersion, listVersions } from './episode-versions.ts';
import { addKeys, listKeys, removeKey } from './integrity/keys.ts';

export function downloadHandlers(
  services: Services,
  downloads: Downloads,
): Handlers<typeof downloadChannels> {
  const { db, jobs } = services;
  return {
    'downloads.list': () => downloads.list(),
    'downloads.count': () => db.column<number>('SELECT count(*) FROM downloads')[0] ?? 0,
    'downloads.start': ({ episodeIds }) => downloads.start(episodeIds),
    'downloads.pause': ({ episodeIds }) => downloads.pause(episodeIds),
    'downloads.cancel': ({ episodeIds }) => {
      db.transaction(() => episodeIds.forEach((id) => noteUpkeep(db, id, { declined: 1 })));
      return downloads.cancel(episodeIds);
    },
    'downloads.fetch': ({ showId, choice }) =>
      jobs.run({ kind: 'download', title: 'Downloading', subject: showId }, (job) =>
        downloads.fetch(chooseEpisodes(services, choice, showId), job),
      ),
    'downloads.deleteFiles': async ({ episodeIds }) => {
      await downloads.cancel(episodeIds);
      return { deletedFiles: await deleteFiles(services, episodeIds) };
    },
    'downloads.versions': ({ episodeId }) => listVersions(services, episodeId),
    'downloads.chooseVersion': async ({ episodeId, key }) => {
      if (chooseVersion(services, episodeId, key)) await downloads.startOver(episodeId);
    },
    'downloads.keys': () => listKeys(services),
    'downloads.addKeys': ({ text }) => addKeys(services, text),
    'downloads.removeKey': ({ fingerprint }) => removeKey(services, fingerprint),
    'downloads.measure': (scope) =>
      jobs.run({ kind: 'upkeep', title: 'Measuring downloads' }, ({ signal }) =>
        measureFiles(services, scope, signal),
      ),
    'downloads.folder': async () => ({
      path: services.config.downloadFolder,
      problem: await folderProblem(services),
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
