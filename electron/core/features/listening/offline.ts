import { messageOf } from '#shared/errors.ts';
import type { Uses } from '../../platform/services.ts';
import { episodeRow, itemOf } from '../../store/episodes.ts';
import { downloadedEpisodeIds } from '../../store/files.ts';
import { TranscriptIndex } from './transcript-index.ts';
import type { Transcripts } from './transcripts.ts';

type Needs = Uses<
  'home' | 'db' | 'config' | 'secrets' | 'events' | 'workers' | 'http' | 'art' | 'log'
>;
const DEBOUNCE_MS = 500;
/** Finds the transcripts that a feed added after the download, and those that are due for a retry. */
const RECHECK_MS = 5 * 60_000;

/** Fetches the chapters and transcripts of downloaded episodes, whichever process downloaded them. */
export function prefetchForOffline(services: Needs, transcripts: Transcripts): () => Promise<void> {
  const { db, events, log } = services;
  const closing = new AbortController();
  const index = new TranscriptIndex(services, transcripts);
  const seen = new Set<string>();
  let timer: NodeJS.Timeout | undefined;
  let catchingUp = Promise.resolve();

  async function keepChapters(episodeId: string): Promise<void> {
    const episode = episodeRow(db, episodeId);
    const url = itemOf(db, episode).podcast.chapters?.url;
    if (!url) return;
    const { feedChaptersOf } = await import('./chapters.ts');
    await feedChaptersOf(services).keepSpare(episode, url, closing.signal);
  }

  async function keepAllChapters(episodeIds: string[]): Promise<void> {
    for (const episodeId of episodeIds) {
      if (closing.signal.aborted) return;
      await keepChapters(episodeId).catch((error: unknown) =>
        log(`Could not fetch the chapters of ${episodeId}: ${messageOf(error)}`),
      );
      // Most episodes have nothing to fetch, and thousands in a row would stall the thread.
      await new Promise(setImmediate);
    }
  }

  function catchUp(): void {
    const fresh = downloadedEpisodeIds(db).filter((id) => !seen.has(id));
    if (fresh.length === 0) return;
    for (const id of fresh) seen.add(id);
    catchingUp = catchingUp.then(() => keepAllChapters(fresh));
    void index.catchUp();
  }

  function scheduleCatchUp(): void {
    timer ??= setTimeout(() => {
      timer = undefined;
      try {
        catchUp();
      } catch (error) {
        log('Fetching chapters and transcripts failed', error);
      }
    }, DEBOUNCE_MS).unref();
  }

  const unsubscribe = events.subscribe(({ name }) => {
    if (name === 'downloads.changed') scheduleCatchUp();
  });
  const recheck = setInterval(() => void index.catchUp(), RECHECK_MS).unref();
  scheduleCatchUp();
  return async () => {
    unsubscribe();
    clearTimeout(timer);
    clearInterval(recheck);
    closing.abort();
    await Promise.all([catchingUp, index.close()]);
  };
}
