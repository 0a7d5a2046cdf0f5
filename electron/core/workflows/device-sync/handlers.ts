import type { Handlers } from '#shared/contract/index.ts';
import { awaitedChannels, type syncChannels } from '#shared/contract/sync.ts';
import type { DeviceRegistry } from '../../features/devices/registry.ts';
import type { Downloads } from '../../features/downloads/downloads.ts';
import type { Uses } from '../../platform/services.ts';
import { syncHistory } from '../../store/devices/sync-history.ts';
import type { Syncer } from './syncer.ts';
import { episodesToDownload } from './to-download.ts';

export function syncHandlers(
  services: Uses<'db' | 'config' | 'jobs'>,
  syncer: Syncer,
  registry: DeviceRegistry,
  downloads: Downloads,
): Handlers<typeof syncChannels & typeof awaitedChannels> {
  const { db, jobs } = services;
  return {
    'sync.prepare': async (input) => {
      const deviceId = 'deviceId' in input ? input.deviceId : (await registry.locate(input)).id;
      const awaited = await syncer.awaitedBy(deviceId);
      return jobs.run(
        { kind: 'download', title: 'Downloading for the device', subject: deviceId },
        (job) => downloads.fetch([...episodesToDownload(services, deviceId), ...awaited], job),
      );
    },
    'sync.fetchAwaited': ({ deviceId, episodeIds }) =>
      jobs.run({ kind: 'download', title: 'Downloading for the sync', subject: deviceId }, (job) =>
        downloads.fetch(episodeIds, job),
      ),
    'sync.history': ({ deviceId }) => syncHistory(db, deviceId),
    'sync.plan': (request) => syncer.plan(request),
    'sync.apply': (request) => syncer.apply(request),
  };
}
