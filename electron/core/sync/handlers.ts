import type { Handlers } from '#shared/contract/index.ts';
import type { syncChannels } from '#shared/contract/sync.ts';
import { pinnedFeedEpisodes } from '../devices/pins.ts';
import type { Downloads } from '../downloads/downloads.ts';
import type { Services } from '../services.ts';
import { syncHistory } from './history.ts';
import type { Syncer } from './syncer.ts';

export function syncHandlers(
  { db, jobs }: Services,
  syncer: Syncer,
  downloads: Downloads,
): Handlers<typeof syncChannels> {
  return {
    'sync.prepare': ({ deviceId }) =>
      jobs.run(
        { kind: 'download', title: 'Downloading pinned episodes', subject: deviceId },
        (job) => downloads.fetch(pinnedFeedEpisodes(db, deviceId), job),
      ),
    'sync.history': ({ deviceId }) => syncHistory(db, deviceId),
    'sync.plan': (request) => syncer.plan(request),
    'sync.apply': (request) => syncer.apply(request),
  };
}
