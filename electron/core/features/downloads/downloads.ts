import { EventEmitter, once } from 'node:events';
import type { Download, DownloadProgress, DownloadReport } from '#shared/contract/downloads.ts';
import { cancelled } from '../../platform/failure.ts';
import type { JobContext } from '../../platform/jobs/jobs.ts';
import type { Uses } from '../../platform/services.ts';
import * as queue from '../../store/downloads/queue.ts';
import { folderProblem } from '../local-files/download-folder.ts';
import { clearLeftovers } from './download-lock.ts';
import { pendingDownloads, reportOn, reportProgress } from './fetch-report.ts';
import { FollowUp, type AfterDownloads } from './follow-up.ts';
import { ProgressMeter } from './progress.ts';
import { dropDownloads, enqueue, pauseDownloads, resumeAwaitingFolder, withdraw } from './queue.ts';
import { Runner } from './runner.ts';

type Needs = Uses<
  'home' | 'db' | 'config' | 'secrets' | 'events' | 'workers' | 'http' | 'art' | 'log'
>;
const TICK_MS = 250;

/** The download queue, as one process works on it. */
export class Downloads {
  readonly #services: Uses<'home' | 'db' | 'config' | 'events' | 'log'>;
  readonly #runner: Runner;
  readonly #meter: ProgressMeter;
  readonly #ticks = new EventEmitter<{ tick: [DownloadProgress[]] }>().setMaxListeners(0);
  /** The episodes that `start` asked for, and those that each running `fetch` asked for. */
  readonly #started = new Set<string>();
  readonly #fetches = new Set<Set<string>>();
  readonly #afterFetch: AfterDownloads | undefined;
  #clearing = Promise.resolve();
  #resident = false;
  #closed = false;
  #timer: NodeJS.Timeout | undefined;

  /** `fetch` runs `afterFetch` on what has ended, and waits for it. */
  constructor(services: Needs, afterFetch?: AfterDownloads) {
    this.#afterFetch = afterFetch;
    this.#services = services;
    this.#meter = new ProgressMeter(services);
    this.#runner = new Runner(services, () => {
      this.wake();
      if (this.#runner.isIdle) this.#ticks.emit('tick', []);
    });
  }

  /** From now on works on the whole queue, whoever filled it. */
  resumeQueue(): void {
    this.#resident = true;
    this.#clearing = clearLeftovers(this.#services).catch((error: unknown) =>
      this.#services.log('Clearing up after earlier downloads failed', error),
    );
    this.wake();
  }

  /** Looks at the queue again, and keeps doing so while there is work in it. */
  wake(): void {
    this.#safely(() => this.#adjust());
  }

  async resumeIfFolderIsBack(): Promise<void> {
    if (!this.#awaitsFolder() || (await folderProblem(this.#services)) !== null) return;
    await resumeAwaitingFolder(this.#services);
    this.wake();
  }

  list(): Download[] {
    return this.#meter.list();
  }

  async start(episodeIds: readonly string[], again?: ReadonlySet<string>): Promise<void> {
    const { missing } = await enqueue(this.#services, episodeIds, again);
    for (const id of missing) this.#started.add(id);
    this.#adjust();
  }

  async pause(episodeIds: readonly string[]): Promise<void> {
    pauseDownloads(this.#services, episodeIds);
    this.wake();
    await this.#runner.stopped();
  }

  async cancel(episodeIds: readonly string[]): Promise<void> {
    dropDownloads(this.#services, episodeIds);
    this.wake();
    await this.#runner.stopped();
    await clearLeftovers(this.#services);
  }

  /** Makes an unfinished download begin anew, in its place in the queue. */
  async startOver(episodeId: string): Promise<void> {
    const { db } = this.#services;
    const wasLive = queue.isLive(db, episodeId);
    await this.pause([episodeId]);
    const download = queue.find(db, episodeId);
    if (!download) return;
    queue.update(db, download, { source: null, total_bytes: null, placing: null });
    if (wasLive) await this.start([episodeId]);
  }

  /** Downloads the episodes that have no file on disk, and resolves when each has finished or failed. */
  async fetch(
    episodeIds: readonly string[],
    job: JobContext,
    again?: ReadonlySet<string>,
  ): Promise<DownloadReport> {
    if (this.#awaitsFolder()) await this.resumeIfFolderIsBack();
    job.signal.throwIfAborted();
    const { missing, added } = await enqueue(this.#services, episodeIds, again);
    const wanted = new Set(missing);
    const followUp = new FollowUp(this.#afterFetch, job.signal);
    this.#fetches.add(wanted);
    try {
      job.signal.throwIfAborted();
      await this.#waitFor(wanted, job, followUp);
      await followUp.finish();
      return await reportOn(this.#services, missing);
    } catch (error) {
      this.#fetches.delete(wanted);
      // An app that is closing takes its queue up again at the next start.
      const unwanted = added.filter((id) => !this.#wasAskedFor(id));
      if (!(this.#closed && this.#resident)) withdraw(this.#services, unwanted);
      this.wake();
      await Promise.all([this.#runner.stopped(), followUp.cancel()]);
      throw job.signal.aborted ? cancelled() : error;
    } finally {
      this.#fetches.delete(wanted);
    }
  }

  /** Partial files stay, and so does the queue. */
  async close(): Promise<void> {
    this.#closed = true;
    clearTimeout(this.#timer);
    this.#ticks.emit('tick', []);
    await Promise.all([this.#runner.stopAll(), this.#clearing]);
  }

  async #waitFor(wanted: ReadonlySet<string>, job: JobContext, followUp: FollowUp): Promise<void> {
    let active: DownloadProgress[] = [];
    for (;;) {
      if (this.#closed) throw cancelled();
      const pending = pendingDownloads(this.#services.db, wanted);
      followUp.add([...wanted].filter((id) => !pending.has(id)));
      if (pending.size === 0 && !this.#runner.isRunningAny(wanted)) return;
      reportProgress(job, wanted.size, pending, active);
      this.#adjust();
      [active] = (await once(this.#ticks, 'tick', { signal: job.signal })) as [DownloadProgress[]];
    }
  }

  #awaitsFolder(): boolean {
    return queue.episodeIds(this.#services.db, 'awaitingFolder').length > 0;
  }

  #wasAskedFor(id: string): boolean {
    return this.#started.has(id) || [...this.#fetches].some((wanted) => wanted.has(id));
  }

  #adjust(): void {
    if (this.#closed) return;
    this.#timer ??= setTimeout(() => this.#tick(), TICK_MS);
    this.#runner.adjust((id) => this.#resident || this.#wasAskedFor(id));
  }

  #tick(): void {
    this.#timer = undefined;
    const active = this.#safely(() => this.#meter.sample()) ?? [];
    if (active.length > 0) this.#services.events.emit('downloads.progress', active);
    if (this.#safely(() => this.#hasWork()) ?? true) this.wake();
    this.#ticks.emit('tick', active);
  }

  #hasWork(): boolean {
    const live = new Set(queue.episodeIds(this.#services.db, 'runnable'));
    for (const id of this.#started) if (!live.has(id)) this.#started.delete(id);
    return !this.#runner.isIdle || (this.#resident ? live : this.#started).size > 0;
  }

  /** For work that no request is waiting on, and so has nobody to throw to. */
  #safely<Value>(work: () => Value): Value | null {
    try {
      return work();
    } catch (error) {
      this.#services.log('The download queue could not go on', error);
      return null;
    }
  }
}
