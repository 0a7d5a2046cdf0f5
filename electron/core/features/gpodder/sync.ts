import { randomUUID } from 'node:crypto';
import path from 'node:path';
import type { GpodderReport } from '#shared/contract/gpodder.ts';
import type { ValidInputOf } from '#shared/contract/index.ts';
import { AppError } from '#shared/errors.ts';
import { tryLock } from '../../platform/db/lock.ts';
import { toFailure } from '../../platform/failure.ts';
import type { JobContext } from '../../platform/jobs/jobs.ts';
import type { Uses } from '../../platform/services.ts';
import * as gpodderStore from '../../store/listening/gpodder.ts';
import type { Downloads } from '../downloads/downloads.ts';
import { splitLogin, type Credentials } from '../feeds/login.ts';
import { applyInbox, pullActions, pushActions } from './episode-actions.ts';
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
    const state = gpodderStore.stateFor(db, account);
    try {
      const secret = await secrets.get(SECRET_NAME);
      if (secret === null)
        throw new AppError('invalid-config', 'The password is not saved here. Connect again.');
      const server = new SyncServer(http, account, JSON.parse(secret) as Credentials, job.signal);
      const changes = await server.subscriptions(state.subscriptions_since);
      const shows = await pullSubscriptions(services, downloads, changes, job);
      const sentShows = await pushSubscriptions(db, server);
      job.progress(null, 'Play positions');
      await pullActions(db, server, state.actions_since);
      const episodesUpdated = applyInbox(db);
      const sent = sentShows + (await pushActions(db, server));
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
