import type { ImportPreview, ImportReport } from '#shared/contract/imports.ts';
import { createChannel } from '#shared/feed/empty.ts';
import type {
  ImportedEpisode,
  ImportedLibrary,
  ImportedShow,
} from '../../formats/other-apps/model.ts';
import type { Database } from '../../platform/db/database.ts';
import { toFailure } from '../../platform/failure.ts';
import type { JobContext } from '../../platform/jobs/jobs.ts';
import type { Uses } from '../../platform/services.ts';
import * as markStore from '../../store/listening/marks.ts';
import * as showStore from '../../store/shows.ts';
import type { Profiles } from '../devices/profiles.ts';
import { importEpisodeFile } from '../downloads/import-files.ts';
import { saveCredentials, splitLogin } from '../feeds/login.ts';
import { forEachFeed } from '../library/refresh/each-feed.ts';
import { recordFailure } from '../library/refresh/refresh-state.ts';
import { storeFeed } from '../library/refresh/store-feed.ts';
import { subscribeTo } from '../library/subscriptions.ts';
import { importEpisodes, type StoredEpisode } from './import-episodes.ts';

export function describeLibrary(
  db: Database,
  { kind, shows, profiles, warnings }: ImportedLibrary,
): ImportPreview {
  const followed = shows.filter(({ unsubscribed }) => !unsubscribed);
  const episodes = shows.flatMap((show) => show.episodes);
  const count = (test: (episode: ImportedEpisode) => unknown): number =>
    episodes.filter(test).length;
  return {
    kind,
    feeds: followed.map(({ title, tags, ...show }) => {
      const { url } = splitLogin(show.url);
      const subscribed = db.exists && showStore.showAt(db, url)?.subscribed === 1;
      return { url, title, tags, subscribed };
    }),
    episodes: {
      played: count(({ played }) => played),
      started: count(({ positionSeconds }) => positionSeconds),
      downloaded: count(({ file }) => file),
      favourite: count(({ favourite }) => favourite),
      queued: count(({ queuePlace }) => queuePlace !== undefined),
    },
    unsubscribedShows: shows.length - followed.length,
    profiles: profiles.length,
    warnings,
  };
}

export async function importLibrary(
  services: Uses<'home' | 'db' | 'config' | 'secrets' | 'events' | 'workers' | 'http' | 'log'>,
  profiles: Profiles,
  library: ImportedLibrary,
  job: JobContext,
): Promise<ImportReport> {
  const { db } = services;
  const warnings = [...library.warnings, ...importProfiles(profiles, library)];
  const stored: (StoredEpisode & { url: string })[] = [];
  const targets = library.shows.map((show) => ({ show, ...splitLogin(show.url, show.login) }));
  const errors = await forEachFeed(services, targets, job, async ({ show, url, credentials }) => {
    const isNew = !showStore.showAt(db, url)?.subscribed;
    const importInto = async (showId: string): Promise<void> => {
      showStore.addTags(db, showId, show.tags);
      if (isNew && show.paused && !show.unsubscribed) showStore.update(db, showId, { paused: 1 });
      for (const each of await importEpisodes(services, showId, show.episodes, job.signal))
        stored.push({ url, ...each });
    };
    if (show.unsubscribed) return importInto(await createPlaceholderShow(services, url, show));
    const showId = await subscribeTo(services, isNew ? show : { url }, job.signal).catch(
      async (error: unknown) => {
        // What was heard and downloaded is worth keeping even though the feed is dead.
        if (show.episodes.length > 0 && !job.signal.aborted) {
          const id = await createPlaceholderShow(services, url, show);
          if (credentials) await saveCredentials(services, id, credentials);
          recordFailure(db, id, error);
          await importInto(id);
        }
        throw error;
      },
    );
    await importInto(showId);
  });

  const queued = stored
    .filter(({ queuePlace }) => queuePlace !== undefined)
    .sort((a, b) => (a.queuePlace ?? 0) - (b.queuePlace ?? 0));
  db.transaction(() => markStore.queueImported(db, queued));
  services.events.changed('library.changed');

  const files = stored.flatMap(({ file, ...rest }) => (file === null ? [] : { ...rest, file }));
  let copiedFiles = 0;
  for (const [at, { url, episodeId, file }] of files.entries()) {
    job.progress(at / files.length, `Copying file ${at + 1} of ${files.length}`);
    try {
      await importEpisodeFile(services, episodeId, file, job.signal);
      copiedFiles += 1;
    } catch (error) {
      job.signal.throwIfAborted();
      const { code, message } = toFailure(error);
      errors.push({ url, code, message: `${file}: ${message}` });
    }
  }
  return { ...describeLibrary(db, library), warnings, copiedFiles, errors };
}

async function createPlaceholderShow(
  { db }: Uses<'db'>,
  url: string,
  { title, details, unsubscribed }: ImportedShow,
): Promise<string> {
  const known = showStore.showAt(db, url);
  const { id } = known ?? showStore.createShow(db, url, title ?? new URL(url).hostname);
  if (!known || !unsubscribed) showStore.update(db, id, { subscribed: unsubscribed ? 0 : 1 });
  if (!known) await storeFeed(db, id, { channel: createChannel(details), items: [] });
  return id;
}

/** Does not replace a profile that the user has made under the same name. Returns warnings. */
function importProfiles(
  profiles: Profiles,
  { profiles: imported, activeProfile }: ImportedLibrary,
): string[] {
  const own = profiles
    .list()
    .filter(({ origin }) => origin !== 'built-in')
    .map(({ profile }) => profile.name);
  return imported.flatMap((profile) => {
    try {
      if (own.some((name) => name === (profile as { name?: unknown } | null)?.name)) return [];
      const [name] = profiles.save([profile]);
      return (name === activeProfile && profiles.active === null && profiles.use(name)) || [];
    } catch (error) {
      return toFailure(error).message;
    }
  });
}
