import type { Client } from '#shared/contract/client.ts';
import type { gpodderChannels, GpodderReport } from '#shared/contract/gpodder.ts';
import type { Handlers } from '#shared/contract/index.ts';
import { repeat } from '../../platform/jobs/background.ts';
import type { Uses } from '../../platform/services.ts';
import type { Downloads } from '../downloads/downloads.ts';
import { gpodderStatus, SECRET_NAME } from './status.ts';

type Needs = Uses<
  'home' | 'db' | 'config' | 'secrets' | 'events' | 'jobs' | 'workers' | 'http' | 'log'
>;
const CHECK_MS = 5000;
const MINUTE_MS = 60_000;

export function gpodderHandlers(
  services: Needs,
  downloads: Downloads,
): Handlers<typeof gpodderChannels> {
  const { jobs, config, secrets } = services;
  const description = { kind: 'gpodder', title: 'Syncing with your other devices' } as const;
  let running: Promise<GpodderReport> | undefined;
  return {
    'gpodder.status': () => gpodderStatus(services),
    'gpodder.connect': (account) =>
      jobs.run(description, async (job) =>
        (await import('./sync.ts')).connect(services, account, job),
      ),
    'gpodder.disconnect': async () => {
      config.save({ gpodder: null });
      await secrets.set(SECRET_NAME, null);
    },
    'gpodder.sync': () =>
      (running ??= jobs
        .run(description, async (job) =>
          (await import('./sync.ts')).syncWithServer(services, downloads, job),
        )
        .finally(() => (running = undefined))),
  };
}

/** Syncs every 15 minutes, and sooner if there is something to send. Returns a function that stops it. */
export function gpodderOnSchedule(services: Needs, { call }: Client): () => Promise<void> {
  let triedAt = 0;
  return repeat({ name: 'The gPodder sync', restMs: CHECK_MS, log: services.log }, async () => {
    if (services.config.problem !== null) return;
    const minutesSince = Math.abs(Date.now() - triedAt) / MINUTE_MS;
    if (minutesSince < 1) return;
    const { account, error, waiting } = gpodderStatus(services);
    if (account === null || minutesSince < (error !== null ? 5 : waiting > 0 ? 1 : 15)) return;
    triedAt = Date.now();
    // The status keeps the reason, and being offline is not worth logging.
    await call('gpodder.sync', {}).catch(() => undefined);
  });
}
