import { randomUUID } from 'node:crypto';
import path from 'node:path';
import type { GpodderReport } from '#shared/contract/gpodder.ts';
import type { ValidInputOf } from '#shared/contract/index.ts';
import { AppError } from '#shared/errors.ts';
import { tryLock } from '../../platform/db/lock.ts';
import { toFailure } from '../../platform/failure.ts';
import type { JobContext } from '../../platform/jobs/jobs.ts';
import type { Uses } from '../../platform/services.ts';
import { unmeasuredFiles } from '../../store/lengths.ts';
import { unsentChanges } from '../../store/listening/gpodder-actions.ts';
import * as gpodderStore from '../../store/listening/gpodder.ts';
import type { Downloads } from '../downloads/downloads.ts';
import { splitLogin, type Credentials } from '../feeds/login.ts';
import { lengthOfRecorded } from '../local-files/measure-files.ts';
import { applyInbox } from './apply-inbox.ts';
import { pullActions } from './pull-actions.ts';
import { pushActions } from './push-actions.ts';
import { SyncServer } from './server.ts';
import { SECRET_NAME } from './status.ts';
import { pullSubscriptions, pushSubscriptions } from './subscriptions.ts';

type Needs = Uses<'home'>;

async function withSyncLock<Value>({ home }: Needs, work: () => Promise<Value>): Promise<Value> {
  const lock = tryLock(path.join(home.folder, 'gpodder.lock'));
  if (lock === null) throw new AppError('busy', 'A sync with the server is running already.');
  return work().finally(lock.release);
}

export function connect(
  services: Uses<'home' | 'config' | 'secrets' | 'http'>,
  { password, device, ...given }: ValidInputOf<'gpodder.connect'>,
  { signal }: JobContext,
): Promise<void> {
  const { config, http, secrets } = services;
  const name = device ?? config.values.gpodder?.device ?? `podferry-${randomUUID().slice(0, 6)}`;
  const account = { ...given, device: name };
  // Bound to this origin, so that another URL in config.json does not get the password.
  const { credentials } = splitLogin(account.url, {
    username: account.user,
    password,
    headers: {},
  });
  return withSyncLock(services, async () => {
    await new SyncServer(http, account, credentials, signal).register();
    await secrets.set(SECRET_NAME, JSON.stringify(credentials));
    config.save({ gpodder: account });
  });
}

/** A phone judges "played" by the file's length, and a feed's is often wrong. */
async function measureUnsent(
  services: Uses<'home' | 'db' | 'config' | 'events' | 'workers'>,
  signal: AbortSignal,
): Promise<void> {
  const ids = new Set(unsentChanges(services.db).map(({ id }) => id));
  for (const file of unmeasuredFiles(services.db))
    if (ids.has(file.episode_id)) await lengthOfRecorded(services, file, signal);
}

/** Pulls before it pushes, so that an old change made here cannot overwrite a newer one. */
export async function syncWithServer(
  services: Uses<'home' | 'db' | 'config' | 'secrets' | 'events' | 'workers' | 'http' | 'log'>,
  downloads: Downloads,
  job: JobContext,
): Promise<GpodderReport> {
  const { config, db, events, http, secrets } = services;
  const account = config.values.gpodder;
  if (account === null) {
    const advice = 'Connect one in Settings, or with "podferry gpodder login".';
    throw new AppError('invalid-input', `There is no sync account. ${advice}`);
  }
  return withSyncLock(services, async () => {
    gpodderStore.stateFor(db, account);
    try {
      const secret = await secrets.get(SECRET_NAME);
      if (secret === null)
        throw new AppError('invalid-config', 'The password is not saved here. Connect again.');
      const server = new SyncServer(http, account, JSON.parse(secret) as Credentials, job.signal);
      const shows = await pullSubscriptions(services, downloads, server, job);
      const sentShows = await pushSubscriptions(db, server);
      job.progress(null, 'Play positions');
      await measureUnsent(services, job.signal);
      await pullActions(db, server);
      const episodesUpdated = applyInbox(db, account);
      const sent = sentShows + (await pushActions(db, server, job));
      gpodderStore.updateState(db, { synced_at: new Date().toISOString(), error: null });
      return { ...shows, episodesUpdated, sent, warnings: gpodderStore.feedWarnings(db) };
    } catch (error) {
      if (!job.signal.aborted) gpodderStore.updateState(db, { error: toFailure(error).message });
      throw error;
    } finally {
      events.changed('library.changed', 'devices.changed');
    }
  });
}
