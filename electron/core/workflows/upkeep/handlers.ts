import type { channels, Handlers } from '#shared/contract/index.ts';
import type { upkeepChannels } from '#shared/contract/upkeep.ts';
import type { Downloads } from '../../features/downloads/downloads.ts';
import { repeat } from '../../platform/jobs/background.ts';
import type { Uses } from '../../platform/services.ts';
import * as upkeepStore from '../../store/downloads/upkeep.ts';
import { totalFileBytes } from '../../store/files.ts';
import { showRow } from '../../store/shows.ts';
import { ownRules, saveOwnRules } from '../../store/upkeep-rules.ts';
import { previewUpkeep, runInBackground, runUpkeep, tidy, upkeepWarnings } from './run.ts';
import { survey } from './survey.ts';

type Needs = Uses<
  'home' | 'db' | 'config' | 'secrets' | 'events' | 'jobs' | 'workers' | 'http' | 'log'
>;
const REST_MS = 2000;
const FULL_CHECK_EVERY_MS = 60_000;

export function upkeepHandlers(
  services: Needs,
  downloads: Downloads,
): Handlers<typeof upkeepChannels & Pick<typeof channels, 'downloads.fetch'>> {
  const { db, jobs, events } = services;
  const about = { kind: 'upkeep', title: 'Downloading and cleaning up' } as const;
  return {
    'downloads.fetch': ({ showId, choice }) =>
      jobs.run({ kind: 'download', title: 'Downloading', subject: showId }, async (job) => {
        const only = showId === undefined ? null : showRow(db, showId).id;
        const episodeIds =
          choice === 'new'
            ? (await survey(services, { fetching: 'all', showId })).download.map(({ id }) => id)
            : upkeepStore.newestEpisodeIds(db, only, choice === 'all' ? null : choice);
        return downloads.fetch(episodeIds, job);
      }),
    'upkeep.rules': ({ showId }) => ownRules(db, showRow(db, showId).id),
    'upkeep.setRules': ({ showId, rules }) => {
      saveOwnRules(db, showRow(db, showId).id, rules);
      events.changed('library.changed');
    },
    'upkeep.plan': ({ draft }) => previewUpkeep(services, draft),
    'upkeep.run': () => jobs.run(about, (job) => runUpkeep(services, downloads, job)),
    'upkeep.tidy': (scope) => jobs.run(about, ({ signal }) => tidy(services, scope, signal)),
    'upkeep.status': async () => ({
      usedBytes: totalFileBytes(db),
      warnings: await upkeepWarnings(services),
    }),
  };
}

/** Runs after every change, and checks the disk once a minute. Returns a function that stops it. */
export function upkeepOnSchedule(services: Needs, downloads: Downloads): () => Promise<void> {
  let hasChanged = false;
  let fullCheckAt = 0;
  const unsubscribe = services.events.subscribe(({ name }) => {
    hasChanged ||= name === 'library.changed' || name === 'settings.changed';
  });
  const stop = repeat(
    { name: 'Automatic downloads and clean-up', restMs: REST_MS, log: services.log },
    async (signal) => {
      const isFullCheck = Math.abs(Date.now() - fullCheckAt) >= FULL_CHECK_EVERY_MS;
      if (!hasChanged && !isFullCheck) return;
      hasChanged = false;
      if (isFullCheck) fullCheckAt = Date.now();
      await runInBackground(services, downloads, isFullCheck, signal);
    },
  );
  return () => {
    unsubscribe();
    return stop();
  };
}
