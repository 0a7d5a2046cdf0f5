import { toFailure } from '../../../platform/failure.ts';
import type { Services } from '../../../platform/services.ts';
import { followedShows } from '../../../store/shows.ts';
import { refresh } from './refresh.ts';

const FIRST_LOOK_MS = 3000;
const LOOK_MS = 60_000;

/** Refreshes each show when its time has come. Returns the way to stop. */
export function refreshOnSchedule(services: Services): () => Promise<void> {
  const { db, config, jobs, log } = services;
  let running = Promise.resolve();
  let stopped = false;

  async function look(): Promise<void> {
    const due = config.values.auto_refresh ? followedShows(db, new Date().toISOString()) : [];
    if (due.length === 0) return;
    await jobs.run({ kind: 'refresh', title: 'Refreshing' }, (job) => refresh(services, due, job));
  }

  function tick(): void {
    running = look()
      .catch((error: unknown) => {
        if (toFailure(error).code !== 'cancelled') log('The scheduled refresh failed', error);
      })
      .finally(() => {
        if (!stopped) timer = setTimeout(tick, LOOK_MS);
      });
  }

  let timer = setTimeout(tick, FIRST_LOOK_MS);
  return () => {
    stopped = true;
    clearTimeout(timer);
    return running;
  };
}
