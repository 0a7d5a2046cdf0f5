import { cancelled, toFailure } from '../../platform/failure.ts';
import type { Uses } from '../../platform/services.ts';
import * as queue from '../../store/downloads/queue.ts';
import { downloadEpisode } from './download-episode.ts';
import { tryDownloadLock, type DownloadLock } from './download-lock.ts';
import { receivedBytes } from './partial-files.ts';
import { afterFailure } from './retry.ts';

type Needs = Uses<
  'home' | 'db' | 'config' | 'secrets' | 'events' | 'workers' | 'http' | 'art' | 'log'
>;

interface Run {
  row: number;
  controller: AbortController;
  ended: Promise<void>;
}

/** Makes what runs in this process follow the `downloads` table, which every process shares. */
export class Runner {
  readonly #services: Needs;
  readonly #onEnd: () => void;
  readonly #runs = new Map<string, Run>();

  constructor(services: Needs, onEnd: () => void) {
    this.#services = services;
    this.#onEnd = onEnd;
  }

  get isIdle(): boolean {
    return this.#runs.size === 0;
  }

  /** A run outlasts its row: it still removes its temporary file and runs the user's command. */
  isRunningAny(episodeIds: ReadonlySet<string>): boolean {
    return [...this.#runs.keys()].some((id) => episodeIds.has(id));
  }

  /** Stops what was paused, cancelled or given up, and fills the free slots. */
  adjust(isWanted: (episodeId: string) => boolean): void {
    const { db, config } = this.#services;
    for (const [id, { row, controller }] of this.#runs) {
      const now = queue.find(db, id);
      if (now?.row !== row || now.state !== 'active' || !isWanted(id))
        controller.abort(cancelled());
    }
    const slots = config.values.parallel_downloads;
    if (this.#runs.size >= slots) return;
    for (const id of queue.dueEpisodeIds(db, Date.now())) {
      if (this.#runs.size >= slots) return;
      if (isWanted(id) && !this.#runs.has(id)) this.#start(id);
    }
  }

  /** Resolves when the aborted runs have released their files. */
  async stopped(): Promise<void> {
    const stopping = [...this.#runs.values()].filter((run) => run.controller.signal.aborted);
    await Promise.all(stopping.map((run) => run.ended));
  }

  async stopAll(): Promise<void> {
    for (const { controller } of this.#runs.values()) controller.abort(cancelled());
    await this.stopped();
  }

  /** A download that says `active` and has a free lock was left by a process that died. */
  #start(id: string): void {
    const { events, log } = this.#services;
    const lock = tryDownloadLock(this.#services, id);
    if (lock === null) return;
    const download = this.#activate(id, lock);
    if (!download) return;
    const controller = new AbortController();
    const ended = this.#attempt(download, controller.signal)
      .catch((error: unknown) => log('Recording the end of a download failed', error))
      .finally(async () => {
        await lock.release();
        this.#runs.delete(id);
        events.changed('downloads.changed', 'library.changed');
        this.#onEnd();
      });
    this.#runs.set(id, { row: download.row, controller, ended });
    events.changed('downloads.changed', 'library.changed');
  }

  #activate(id: string, lock: DownloadLock): queue.DownloadRow | undefined {
    let download: queue.DownloadRow | undefined;
    try {
      download = queue.activate(this.#services.db, id);
      return download;
    } finally {
      if (!download) void lock.release();
    }
  }

  async #attempt(download: queue.DownloadRow, signal: AbortSignal): Promise<void> {
    const { db, log } = this.#services;
    const id = download.episode_id;
    let before = Infinity;
    try {
      before = receivedBytes(this.#services, id);
      await downloadEpisode(this.#services, download, signal);
    } catch (error) {
      if (toFailure(error).code === 'internal') log(`Downloading ${id} failed`, error);
      db.transaction(() => {
        const now = queue.find(db, id);
        if (now?.row !== download.row || now.state !== 'active') return;
        // An attempt that got further does not count towards the limit on retries.
        const resumable = now.validator !== null && now.validator === download.validator;
        const attempts = resumable && receivedBytes(this.#services, id) > before ? 0 : now.attempts;
        const next = signal.aborted ? { state: 'queued' as const } : afterFailure(error, attempts);
        queue.update(db, now, next);
      });
    }
  }
}
