import { readFile, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { readJsonChapters } from '../../formats/chapters/json.ts';
import { cancelled, ifPresent } from '../../platform/failure.ts';
import { makeFolder } from '../../platform/files/make-folder.ts';
import { renameFile } from '../../platform/files/rename.ts';
import { normaliseChapters, type Chapter } from '../../platform/media/chapters/model.ts';
import type { Uses } from '../../platform/services.ts';
import { findEpisodeRow, itemOf, type EpisodeRow } from '../../store/episodes.ts';
import { showRow } from '../../store/shows.ts';
import { showCredentials } from '../feeds/login.ts';
import { withFreshUrls } from '../library/refresh/expired-urls.ts';
import { digestOf, type ProcessingCache } from './cache.ts';
import { SharedWork } from './shared-work.ts';

type Needs = Uses<'home' | 'db' | 'secrets' | 'events' | 'workers' | 'http'>;
const MAX_BYTES = 2_000_000;
const TIMEOUT_MS = 10_000;
const MEMORY_MS = 600_000;
const SPARE = '.spare';

export interface FoundChapters {
  chapters: Chapter[];
  /** Saves what was fetched, so that the episode splits the same way later and offline. */
  keep?: () => Promise<void>;
}

/** The chapters that a feed gives for an episode: Podlove's, else those of `podcast:chapters`. */
export class FeedChapters {
  readonly #services: Needs;
  readonly #cache: ProcessingCache;
  readonly #fetching = new SharedWork<FoundChapters>();
  readonly #recent = new Map<string, FoundChapters>();

  constructor(services: Needs, cache: ProcessingCache) {
    this.#services = services;
    this.#cache = cache;
  }

  async of(episodeId: string, signal?: AbortSignal): Promise<FoundChapters> {
    const { db } = this.#services;
    const episode = findEpisodeRow(db, episodeId);
    if (!episode) return { chapters: [] };
    const item = itemOf(db, episode);
    const url = item.podcast.chapters?.url;
    if (item.chapters.length > 1 || !url) return { chapters: normaliseChapters(item.chapters) };
    const load = (shared: AbortSignal): Promise<FoundChapters> => this.#load(episode, url, shared);
    return this.#recent.get(url) ?? this.#fetching.use(url, load, (found) => found, signal);
  }

  /**
   * Saves a fallback for when the server is unreachable. Publishers keep editing chapters, so the
   * server's copy comes first.
   */
  async keepSpare(episode: EpisodeRow, url: string, signal: AbortSignal): Promise<void> {
    const spare = this.#fileOf(url, SPARE);
    if (await ifPresent(stat(spare))) return;
    const body = await this.#fetch(episode, url, signal);
    if (readJsonChapters(body).length > 0) await this.#keep(spare, body);
  }

  #fileOf(url: string, suffix = ''): string {
    const { folder } = this.#services.home;
    return path.join(folder, 'cache', 'chapters', `${digestOf(url)}${suffix}.json`);
  }

  async #fetch(episode: EpisodeRow, url: string, signal: AbortSignal): Promise<Buffer> {
    const services = this.#services;
    const { db, http } = services;
    const showId = episode.show_id;
    const limit = AbortSignal.any([signal, AbortSignal.timeout(TIMEOUT_MS)]);
    const credentials = await showCredentials(services, showRow(db, showId));
    const urls = (): string[] => [
      itemOf(db, findEpisodeRow(db, episode.id) ?? episode).podcast.chapters?.url ?? url,
    ];
    const { body } = await withFreshUrls(
      services,
      { showId, urls, signal: limit },
      ([current = url]) =>
        http.fetch({ url: current, maxBytes: MAX_BYTES, credentials, signal: limit }),
    );
    return body;
  }

  async #load(episode: EpisodeRow, url: string, signal: AbortSignal): Promise<FoundChapters> {
    const file = this.#fileOf(url);
    const kept = await readFile(file)
      .then(readJsonChapters)
      .catch(() => null);
    if (kept) return { chapters: kept };
    const read = (body: Buffer): FoundChapters => ({
      chapters: readJsonChapters(body),
      keep: () => this.#keep(file, body),
    });
    const found = await this.#fetch(episode, url, signal)
      .then(read)
      .catch(() => readFile(this.#fileOf(url, SPARE)).then(read))
      // If the chapters cannot be loaded, the episode is not split.
      .catch((): FoundChapters => ({ chapters: [] }));
    if (signal.aborted) throw cancelled();
    this.#recent.set(url, found);
    setTimeout(() => this.#recent.delete(url), MEMORY_MS).unref();
    return found;
  }

  async #keep(file: string, body: Buffer): Promise<void> {
    const { folder, close } = await this.#cache.workspace();
    try {
      const unfinished = path.join(folder, 'chapters.json');
      await writeFile(unfinished, body);
      await makeFolder(path.dirname(file));
      await renameFile(unfinished, file);
    } finally {
      await close();
    }
  }
}
