import { messageOf } from '#shared/errors.ts';
import type { Uses } from '../../platform/services.ts';
import { episodeRow, itemOf } from '../../store/episodes.ts';
import { downloadedEpisodeIds } from '../../store/files.ts';
import { hasTranscript } from '../../store/listening/transcripts.ts';
import type { Transcripts } from './transcripts.ts';

type Needs = Uses<
  'home' | 'db' | 'config' | 'secrets' | 'events' | 'workers' | 'http' | 'art' | 'log'
>;
const DEBOUNCE_MS = 500;

/** Fetches the chapters and transcripts of downloaded episodes, whichever process downloaded them. */
export function prefetchForOffline(services: Needs, transcripts: Transcripts): () => Promise<void> {
  const { db, events, log } = services;
  const closing = new AbortController();
  const tried = new Set<string>();
  let timer: NodeJS.Timeout | undefined;
  let catchingUp = Promise.resolve();

  async function prefetch(episodeId: string): Promise<void> {
    const episode = episodeRow(db, episodeId);
    const { podcast } = itemOf(db, episode);
    const failed = (what: string) => (error: unknown) =>
      log(`Could not fetch the ${what} of ${episodeId}: ${messageOf(error)}`);
    const url = podcast.chapters?.url;
    if (url) {
      const { feedChaptersOf } = await import('./chapters.ts');
      await feedChaptersOf(services)
        .keepSpare(episode, url, closing.signal)
        .catch(failed('chapters'));
    }
    if (podcast.transcripts && !hasTranscript(db, episode.row))
      await transcripts.get({ episodeId, again: false }).catch(failed('transcript'));
  }

  async function catchUp(): Promise<void> {
    for (const episodeId of downloadedEpisodeIds(db)) {
      if (closing.signal.aborted) return;
      if (tried.has(episodeId)) continue;
      tried.add(episodeId);
      await prefetch(episodeId).catch((error: unknown) =>
        log('Fetching chapters and transcripts failed', error),
      );
      // Most episodes have nothing to fetch, and thousands in a row would stall the thread.
      await new Promise(setImmediate);
    }
  }

  function scheduleCatchUp(): void {
    timer ??= setTimeout(() => {
      timer = undefined;
      catchingUp = catchingUp
        .then(catchUp)
        .catch((error: unknown) => log('Fetching chapters and transcripts failed', error));
    }, DEBOUNCE_MS).unref();
  }

  const unsubscribe = events.subscribe(({ name }) => {
    if (name === 'downloads.changed') scheduleCatchUp();
  });
  scheduleCatchUp();
  return () => {
    unsubscribe();
    clearTimeout(timer);
    closing.abort();
    return catchingUp;
  };
}
