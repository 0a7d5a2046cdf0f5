import type { Client } from '#shared/contract/client.ts';
import type { gpodderChannels, GpodderReport } from '#shared/contract/gpodder.ts';
import type { Handlers } from '#shared/contract/index.ts';
import { repeat } from '../../platform/jobs/background.ts';
import type { Services } from '../../platform/services.ts';
import type { Downloads } from '../downloads/downloads.ts';
import { gpodderStatus, SECRET } from './status.ts';

const LOOK_MS = 5000;
const MINUTE_MS = 60_000;

export function gpodderHandlers(
  services: Services,
  downloads: Downloads,
): Handlers<typeof gpodderChannels> {
  const { jobs, config, secrets } = services;
  const about = { kind: 'gpodder', title: 'Syncing with your other devices' } as const;
  let running: Promise<GpodderReport> | undefined;
  return {
    'gpodder.status': () => gpodderStatus(services),
    'gpodder.connect': (account) =>
      jobs.run(about, async (job) => (await import('./sync.ts')).connect(services, account, job)),
    'gpodder.disconnect': async () => {
      config.save({ gpodder: null });
      await secrets.set(SECRET, null);
    },
    'gpodder.sync': () =>
      (running ??= jobs
        .run(about, async (job) =>
          (await import('./sync.ts')).syncWithServer(services, downloads, job),
        )
        .finally(() => (running = undefined))),
  };
}

/** Every quarter of an hour, and sooner with something to send. Returns the way to stop. */
export function gpodderOnSchedule(services: Services, { call }: Client): () => Promise<void> {
  let triedAt = 0;
  return repeat({ name: 'The gPodder sync', restMs: LOOK_MS, log: services.log }, async () => {
    if (services.config.problem !== null) return;
    const rested = Math.abs(Date.now() - triedAt) / MINUTE_MS;
    if (rested < 1) return;
    const { account, error, waiting } = gpodderStatus(services);
    if (account === null || rested < (error !== null ? 5 : waiting > 0 ? 1 : 15)) return;
    triedAt = Date.now();
    // The status keeps the reason, and being offline is nothing for the log.
    await call('gpodder.sync', {}).catch(() => undefined);
  });
}
