import { repeat } from '../../platform/jobs/background.ts';
import type { Uses } from '../../platform/services.ts';
import { showsWithRepeatsOn } from '../../store/repeats.ts';
import { analyseRepeats, type RepeatNeeds } from './analyse.ts';

const REST_MS = 1000;

/** Analyses new downloads of the shows where that is on. Returns a function that stops it. */
export function findRepeatsInBackground(services: RepeatNeeds & Uses<'log'>): () => Promise<void> {
  const { db, events, log } = services;
  let isDue = true;
  const stopListening = events.subscribe(({ name }) => {
    if (name === 'library.changed') isDue = true;
  });
  const stop = repeat({ name: 'Finding repeats', restMs: REST_MS, log }, async (signal) => {
    if (!isDue) return;
    isDue = false;
    for (const warning of await analyseRepeats(services, showsWithRepeatsOn(db), { signal }))
      log('Finding repeats failed', warning);
  });
  return () => {
    stopListening();
    return stop();
  };
}
