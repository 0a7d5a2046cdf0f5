import { repeat } from '../../../platform/jobs/background.ts';
import type { Uses } from '../../../platform/services.ts';
import { refreshableShows } from '../../../store/shows.ts';
import { refresh } from './refresh.ts';

type Needs = Uses<'db' | 'config' | 'secrets' | 'events' | 'jobs' | 'workers' | 'http' | 'log'>;
const TIMING = { firstRestMs: 3000, restMs: 60_000 };

/** Refreshes each show when its time has come. Returns a function that stops it. */
export function refreshOnSchedule(services: Needs): () => Promise<void> {
  const { db, config, jobs, log } = services;
  return repeat({ name: 'The scheduled refresh', ...TIMING, log }, async () => {
    const due = config.values.auto_refresh ? refreshableShows(db, new Date().toISOString()) : [];
    if (due.length === 0) return;
    await jobs.run({ kind: 'refresh', title: 'Refreshing' }, (job) => refresh(services, due, job));
  });
}
