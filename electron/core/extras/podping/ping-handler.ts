import PQueue from 'p-queue';
import { AppError } from '#shared/errors.ts';
import { refresh } from '../../features/library/refresh/refresh.ts';
import { toFailure } from '../../platform/failure.ts';
import type { JobContext } from '../../platform/jobs/jobs.ts';
import type { Uses } from '../../platform/services.ts';
import {
  channelOf,
  findShowRow,
  refreshNoLaterThan,
  showRow,
  type ShowRow,
} from '../../store/shows.ts';
import { Cooldown } from './cooldown.ts';
import { isFollowed, requestedMoves, showsToRefresh } from './match.ts';
import { moveOnPing } from './move.ts';
import type { ReceivedPing } from './source.ts';

type Needs = Uses<
  'host' | 'db' | 'config' | 'secrets' | 'events' | 'jobs' | 'workers' | 'http' | 'log'
>;

/** A broadcast cannot wait for the whole cooldown. */
const LIVE_COOLDOWN_MS = 5000;
const PARALLEL_FEEDS = 8;

/** The result of a ping about a subscribed show. */
export interface PingOutcome {
  showId: string;
  title: string;
  reason: string;
  newEpisodes: number;
  movedTo: string | null;
  error: string | null;
}

/** Refreshes or moves shows when pings arrive. A ping is only a hint: every fact comes from the feed. */
export class PingHandler {
  readonly #services: Needs;
  readonly #signal: AbortSignal;
  readonly #onOutcome: ((outcome: PingOutcome) => void) | undefined;
  readonly #cooldown = new Cooldown();
  readonly #queue = new PQueue({ concurrency: PARALLEL_FEEDS });
  /** By show: the broadcasts that the user has been told of. */
  readonly #announced = new Map<string, Map<string, string>>();

  constructor(services: Needs, signal: AbortSignal, onOutcome?: (outcome: PingOutcome) => void) {
    this.#services = services;
    this.#signal = signal;
    this.#onOutcome = onOutcome;
  }

  /** Returns whether the ping concerns a subscription. */
  take(ping: ReceivedPing): boolean {
    const { db } = this.#services;
    if (ping.reason === 'newIRI') {
      const moves = requestedMoves(db, ping);
      for (const { show, url } of moves) this.#move(show.id, url);
      return moves.length > 0;
    }
    const shows = showsToRefresh(db, ping);
    for (const { id } of shows) this.#refresh(id, ping.reason);
    return shows.length > 0;
  }

  close(): Promise<void> {
    return this.#cooldown.close();
  }

  get #cooldownMs(): number {
    return this.#services.config.values.podping_cooldown_seconds * 1000;
  }

  #refresh(showId: string, reason: string, isRecheck = false): void {
    const { db } = this.#services;
    const isAboutLive = reason === 'live' || reason === 'liveEnd';
    const shouldRecheck = isAboutLive && !isRecheck;
    const gapMs = Math.min(this.#cooldownMs, shouldRecheck ? LIVE_COOLDOWN_MS : Infinity);
    const waitMs = this.#cooldown.run(showId, gapMs, () =>
      this.#attempt(showId, reason, async (show, job) => {
        const before = this.#onAir(show);
        const { newEpisodes, errors } = await refresh(this.#services, [show], job);
        if (errors[0]) throw new AppError(errors[0].code, errors[0].message);
        const isOnAir = this.#announceLive(showRow(db, showId), before, reason);
        // A cache in front of the feed may lag behind the ping.
        if (shouldRecheck && isOnAir !== (reason === 'live')) this.#refresh(showId, reason, true);
        return { newEpisodes };
      }),
    );
    // If Podferry quits before the cooldown ends, the scheduled refresh handles the ping.
    const due = new Date(Date.now() + waitMs + LIVE_COOLDOWN_MS).toISOString();
    refreshNoLaterThan(db, showId, due);
  }

  #move(showId: string, url: string): void {
    this.#cooldown.run(`move:${showId}`, this.#cooldownMs, () =>
      this.#attempt(showId, 'newIRI', async (show, { signal }) => {
        if (show.url === url) return {};
        const { newUrl, newEpisodes } = await moveOnPing(this.#services, show, url, signal);
        this.#services.events.changed('library.changed');
        const { host } = new URL(newUrl);
        this.#notify(show, `${show.title} has moved`, `Its feed is now at ${host}.`);
        return { newEpisodes, movedTo: newUrl };
      }),
    );
  }

  async #attempt(
    showId: string,
    reason: string,
    work: (show: ShowRow, job: JobContext) => Promise<Partial<PingOutcome>>,
  ): Promise<void> {
    const { db, jobs, log } = this.#services;
    const outcome = { showId, title: '', reason, newEpisodes: 0, movedTo: null, error: null };
    try {
      await this.#queue.add(async () => {
        const show = findShowRow(db, showId);
        if (!isFollowed(show) || this.#signal.aborted) return;
        outcome.title = show.title;
        const about = { kind: 'refresh', title: 'Refreshing', subject: showId } as const;
        const done = await jobs.run(about, (job) =>
          work(show, { ...job, signal: AbortSignal.any([job.signal, this.#signal]) }),
        );
        this.#onOutcome?.({ ...outcome, ...done });
      });
    } catch (error) {
      const { code, message } = toFailure(error);
      if (code === 'cancelled') return;
      if (code === 'internal' || reason === 'newIRI') log(`A ${reason} ping failed`, error);
      this.#onOutcome?.({ ...outcome, error: message });
    }
  }

  /** The titles of the broadcasts that the stored feed calls live, by their identity. */
  #onAir(show: ShowRow): Map<string, string> {
    return new Map(
      channelOf(this.#services.db, show)
        .liveItems.filter(({ status }) => status === 'live')
        .map(({ guid, title }) => [guid ?? title ?? '', title ?? show.title]),
    );
  }

  /** Returns whether the show is on the air. */
  #announceLive(show: ShowRow, before: Map<string, string>, reason: string): boolean {
    const now = this.#onAir(show);
    const told = this.#announced.get(show.id) ?? new Map<string, string>();
    this.#announced.set(show.id, told);
    // A scheduled refresh may have seen the broadcast first, and it does not notify.
    const begun = [...now].filter(
      ([key]) => !told.has(key) && (reason === 'live' || !before.has(key)),
    );
    const [ended] = [...before, ...told].filter(([key]) => !now.has(key));
    for (const key of told.keys()) if (!now.has(key)) told.delete(key);
    for (const [key, title] of begun) told.set(key, title);
    if (begun[0]) this.#notify(show, `Live now: ${show.title}`, begun[0][1]);
    else if (ended && now.size === 0) this.#notify(show, `${show.title} is off the air`, ended[1]);
    return now.size > 0;
  }

  #notify(show: ShowRow, title: string, body: string): void {
    const notice = { title, body, deviceId: null, showId: show.id };
    this.#services.events.emit('app.notice', notice);
    this.#services.host.notify?.(notice);
  }
}
