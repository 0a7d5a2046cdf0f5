import type { Handlers } from '#shared/contract/index.ts';
import type { awaitedChannels } from '#shared/contract/sync.ts';
import type { Downloads } from '../../../features/downloads/downloads.ts';
import type { Services } from '../../../platform/services.ts';

export function awaitedHandlers(
  { jobs }: Services,
  downloads: Downloads,
): Handlers<typeof awaitedChannels> {
  return {
    'sync.fetchAwaited': ({ deviceId, episodeIds }) =>
      jobs.run({ kind: 'download', title: 'Downloading for the sync', subject: deviceId }, (job) =>
        downloads.fetch(episodeIds, job),
      ),
  };
}
