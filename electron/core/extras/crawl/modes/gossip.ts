import { setImmediate } from 'node:timers/promises';
import type { CrawlCounts } from '#shared/contract/extras/directory.ts';
import { formatDuration, plural } from '#shared/format.ts';
import { streamGossip } from '../../../features/gossip/stream.ts';
import { readGossip, type GossipPing } from '../../../formats/podping/payload.ts';
import { toFailure } from '../../../platform/failure.ts';
import { keepConnected, pause } from '../../../platform/net/reconnect.ts';
import { parseHttpUrl } from '../../../platform/net/url.ts';
import { sha256 } from '../../../platform/text/digest.ts';
import { reportSlowness, runConcurrently, showProgress } from '../batch.ts';
import type { Crawler } from '../crawler.ts';
import { FatalError } from '../model.ts';
import { inSession, type CommonOptions, type Context, type Session } from '../session.ts';
import { Archive } from '../sources/gossip-archive.ts';
import type { CrawlState } from '../state.ts';
import { displayUrl, urlProblem } from '../urls.ts';
import { PingQueue, type Queued } from './ping-queue.ts';

/** The minimum time between two fetches of one feed. A ping within it is postponed, not dropped. */
const COOLDOWN_MS = 5000;
const IDLE_MS = 200;
const MAX_REMEMBERED_PINGS = 20_000;

export interface GossipOptions extends CommonOptions {
  sseUrl: string;
  archiveDb?: string;
  sinceHours?: number;
  reconcileEvery: number;
  state?: string;
  reset?: boolean;
  skipKnownNonMusic?: boolean;
  skipTtlDays?: number;
  quiet?: boolean;
  allowPrivate?: boolean;
}

/** Crawls what a gossip listener announces, until it is cancelled. */
export function crawlGossip(context: Context, options: GossipOptions): Promise<CrawlCounts> {
  return inSession(context, options, async (session) => {
    parseHttpUrl(options.sseUrl);
    const run = new GossipRun(session, options);
    await run.untilStopped().catch((error: unknown) => {
      if (!context.signal.aborted) throw error;
    });
    return run.crawler.counts;
  });
}

class GossipRun {
  readonly crawler: Crawler;
  readonly #session: Session;
  readonly #options: GossipOptions;
  readonly #state: CrawlState;
  readonly #queue: PingQueue;
  readonly #archive: Archive | undefined;
  readonly #active = new Map<Queued, number>();
  /** Pings that the stream has brought, and that the archive will bring again. */
  readonly #streamed = new Set<string>();
  #reconcileAt = 0;

  constructor(session: Session, options: GossipOptions) {
    const { archiveDb, sinceHours, reset, skipKnownNonMusic, skipTtlDays } = options;
    this.#session = session;
    this.#options = options;
    this.#state = session.state(options.state, 'gossip_state.db');
    session.lock(this.#state, 'gossip');
    this.#queue = new PingQueue(this.#state.db);
    this.crawler = session.crawler({ skipKnownNonMusic, skipTtlDays });
    const since = sinceHours === undefined ? 0 : Date.now() / 1000 - sinceHours * 3600;
    if (archiveDb !== undefined)
      this.#archive = new Archive(archiveDb, this.#state, { since, reset });
  }

  async untilStopped(): Promise<void> {
    const { batch } = this.#session;
    // A gap has to be found before anything is crawled.
    await this.#reconcile(batch.signal);
    const describe = (): string => `${plural(this.#queue.size, 'feed')} queued`;
    const stop = reportSlowness(this.#active, batch, describe, batch.slowMs);
    const lanes = Array.from({ length: batch.concurrency }, () => this.#work.bind(this));
    await runConcurrently(
      [this.#listen.bind(this), this.#watchArchive.bind(this), ...lanes],
      batch.signal,
    ).finally(stop);
  }

  #listen(signal: AbortSignal): Promise<void> {
    const { report } = this.#session.batch;
    const { sseUrl: url } = this.#options;
    const connect = (opened: () => void): Promise<never> =>
      streamGossip(this.#session.services.http, {
        url,
        signal,
        onOpen: () => {
          opened();
          this.#reconcileAt = 0;
          report.note(`Listening to ${displayUrl(url)}`);
        },
        onPing: (ping) => {
          this.#state.db.transaction(() => this.#enqueue(ping));
          if (!this.#archive || ping.timestamp === null) return;
          const [oldest = ''] = this.#streamed.add(keyOf(ping));
          if (this.#streamed.size > MAX_REMEMBERED_PINGS) this.#streamed.delete(oldest);
        },
      });
    return keepConnected(connect, signal, (error, waitMs) => {
      const wait = formatDuration(Math.ceil(waitMs / 1000));
      report.warn(`${toFailure(error).message} Connecting again in ${wait}.`);
    });
  }

  async #watchArchive(signal: AbortSignal): Promise<void> {
    while (this.#archive && !signal.aborted) {
      try {
        if (Date.now() >= this.#reconcileAt) await this.#reconcile(signal);
      } catch (error) {
        if (error instanceof FatalError) throw error;
        // The listener may be locking or replacing its file. The next pass starts from the same cursor.
        this.#session.batch.report.warn(toFailure(error).message);
      }
      await pause(IDLE_MS, signal);
    }
  }

  async #reconcile(signal: AbortSignal): Promise<void> {
    this.#reconcileAt = Date.now() + this.#options.reconcileEvery * 1000;
    let missed = 0;
    const take = (payloads: string[]): void => {
      for (const ping of payloads.map(readGossip)) {
        if (!ping || ping.signature === 'invalid' || this.#streamed.delete(keyOf(ping))) continue;
        this.#enqueue(ping);
        missed += 1;
      }
    };
    while (!signal.aborted && this.#archive?.readPage(take)) await setImmediate();
    if (missed > 0) this.#session.batch.report.note(`${plural(missed, 'ping')} from the archive.`);
  }

  #enqueue({ iris }: GossipPing): void {
    const crawlable = iris.filter((iri) => /^https?:\/\//i.test(iri) && !urlProblem(iri));
    for (const url of crawlable.map(displayUrl)) {
      const lastAt = this.#session.outcomes.outcome(url)?.attempted_at ?? 0;
      const now = Date.now();
      this.#queue.add(url, Math.max(now, Math.min(lastAt, now) + COOLDOWN_MS));
    }
  }

  async #work(signal: AbortSignal): Promise<void> {
    const { report } = this.#session.batch;
    const { allowPrivate = false, quiet } = this.#options;
    while (!signal.aborted) {
      const entry = this.#queue.next(Array.from(this.#active.keys(), ({ url }) => url));
      if (!entry) {
        await pause(IDLE_MS, signal);
        continue;
      }
      this.#active.set(entry, Date.now());
      const result = await this.crawler.crawl({ url: entry.url, trusted: allowPrivate }, signal);
      if (!result.isRetryable || !this.#queue.postpone(entry, this.crawler.undelivered === 0))
        this.#queue.finish(entry, Date.now() + COOLDOWN_MS);
      this.#active.delete(entry);
      const isNoise = result.nonMusic && ['rejected', 'skipped'].includes(result.outcome);
      if (!quiet || !isNoise) report.result(result);
      showProgress(this.crawler, report, null);
      await setImmediate();
    }
  }
}

const keyOf = ({ sender, timestamp, reason, iris }: GossipPing): string =>
  sha256(JSON.stringify([sender, timestamp, reason, iris]));
