import type { CrawlCounts } from '#shared/contract/extras/directory.ts';
import { DAY_MS } from '#shared/numbers.ts';
import { isRetryable } from '../../features/downloads/retry.ts';
import { fetchFeed, type FeedVersion } from '../../features/feeds/fetch-feed.ts';
import { systemCode, toFailure } from '../../platform/failure.ts';
import { WorkerPool } from '../../platform/jobs/worker-pool.ts';
import { HttpError } from '../../platform/net/errors.ts';
import { HttpClient } from '../../platform/net/http-client.ts';
import { PrivateAddressError } from '../../platform/net/public-only.ts';
import { parseHttpUrl } from '../../platform/net/url.ts';
import { pick } from '../../platform/pick.ts';
import type { Uses } from '../../platform/services.ts';
import type { Audit } from './audit.ts';
import { Deadline } from './deadline.ts';
import { NodeUnavailable } from './destinations/stophammer.ts';
import {
  FatalError,
  type Content,
  type CrawlResult,
  type Destination,
  type Target,
  type Verdict,
} from './model.ts';
import { Pacer, type Pace } from './pacer.ts';
import { waitAfter } from './retry.ts';
import type { CrawlState, OutcomeRow } from './state.ts';
import { displayUrl, urlProblem } from './urls.ts';

const FETCH_RETRIES = 2;
/**
 * The crawl has its own pool, so a refresh never waits for it. A thread costs about 50 MB, and one
 * is faster than the network.
 */
const PARSER_THREADS = 1;
const NO_VERSION: FeedVersion = { content_hash: null, etag: null, last_modified: null };

export interface CrawlerOptions {
  destination: Destination;
  outcomes: CrawlState;
  pace: Pace;
  timeoutMs: number;
  /** Delivers a feed even if the destination already has the same content. */
  redeliver: boolean;
  skipKnownNonMusic?: boolean;
  skipKnownSuccess?: boolean;
  skipTtlDays?: number;
  audit?: Audit;
}

type Finding = Verdict & Partial<OutcomeRow> & { isRetryable?: boolean };

/** Takes one feed at a time through fetch, hash, parse and delivery, and remembers the outcome. */
export class Crawler {
  readonly counts: CrawlCounts = noCounts();
  /** Consecutive deliveries that failed because the node was unavailable. */
  undelivered = 0;
  readonly #services: Uses<'http' | 'log'>;
  readonly #options: CrawlerOptions;
  readonly #pacer: Pacer;
  readonly #publicOnlyHttp: HttpClient;
  readonly #parsers: WorkerPool;

  constructor(services: Uses<'host' | 'http' | 'log'>, options: CrawlerOptions) {
    this.#services = services;
    this.#options = options;
    this.#pacer = new Pacer(options.pace);
    this.#publicOnlyHttp = new HttpClient(services.host.resolveProxy, { publicOnly: true });
    this.#parsers = new WorkerPool(services.host.workerFile, { size: PARSER_THREADS });
  }

  /** Why the skip flags leave a feed out, if they do. */
  reasonToSkip(url: string): string | null {
    const { outcomes, destination, skipKnownNonMusic, skipKnownSuccess, skipTtlDays } =
      this.#options;
    const known = (skipKnownNonMusic || skipKnownSuccess) && outcomes.outcome(displayUrl(url));
    if (!known || known.outcome === 'failed') return null;
    if (Date.now() - known.attempted_at >= (skipTtlDays ?? Infinity) * DAY_MS) return null;
    if (skipKnownNonMusic && known.non_music) return 'It is known not to be music.';
    const isDelivered = known.content_hash !== null && known.destination === destination.id();
    return skipKnownSuccess && isDelivered ? 'It was delivered before.' : null;
  }

  /** Throws only when the whole crawl has to end: a feed's failure is its result. */
  async crawl(target: Target, signal: AbortSignal): Promise<CrawlResult> {
    const { outcomes, destination, timeoutMs } = this.#options;
    const url = displayUrl(target.url);
    const last = outcomes.outcome(url);
    const reason = this.reasonToSkip(url);
    if (reason !== null) {
      this.counts.skipped += 1;
      const nonMusic = last?.non_music === 1;
      return { url, outcome: 'skipped', reason, nonMusic, isRetryable: false };
    }
    const delivered = last?.destination === destination.id() ? last : undefined;
    const deadline = new Deadline(timeoutMs, signal);
    const examining = this.#examine(target, delivered, deadline, signal);
    const { isRetryable = false, ...finding } = await examining.catch((error: unknown) => {
      signal.throwIfAborted();
      return this.#failure(url, error);
    });
    const row = {
      ...{ ...NO_VERSION, non_music: last?.non_music ?? 0, ...delivered, url, http_status: null },
      ...{ destination: destination.id(), trusted: Number(target.trusted) },
      ...{ attempted_at: Date.now(), duration_ms: deadline.spentMs, ...finding },
    };
    outcomes.remember(row);
    this.counts[row.outcome] += 1;
    return { url, ...pick(row, ['outcome', 'reason']), nonMusic: row.non_music === 1, isRetryable };
  }

  async close(): Promise<void> {
    await Promise.all([this.#publicOnlyHttp.close(), this.#parsers.close()]);
  }

  async #examine(
    given: Target,
    delivered: OutcomeRow | undefined,
    deadline: Deadline,
    signal: AbortSignal,
  ): Promise<Finding> {
    const { redeliver, audit } = this.#options;
    const problem = urlProblem(given.url);
    if (problem !== null) return { outcome: 'failed', reason: problem };
    const target = { ...given, url: displayUrl(given.url) };
    const deliveredHash = redeliver ? null : (delivered?.content_hash ?? null);
    const lacksCopy = deliveredHash !== null && audit?.has(target, deliveredHash) === false;
    const known = deliveredHash === null || lacksCopy ? undefined : delivered;
    const { content, version } = target.cached
      ? { content: target.cached, version: { ...NO_VERSION, content_hash: target.cached.hash } }
      : await this.#fetch(target, known, deadline, signal);
    const finding: Finding =
      content === null || content.hash === deliveredHash
        ? { outcome: 'unchanged', reason: null }
        : await deadline.run((inner) => this.#deliver(target, content, inner));
    const isDelivered = finding.outcome === 'accepted' || finding.outcome === 'unchanged';
    if (isDelivered && content) audit?.add(target, content);
    const { content_hash, etag, last_modified } = isDelivered ? version : NO_VERSION;
    const http_status = content?.status ?? (version === known ? 304 : 200);
    return { ...finding, content_hash, etag, last_modified, http_status };
  }

  async #fetch(
    { url, trusted }: Target,
    known: FeedVersion | undefined,
    deadline: Deadline,
    signal: AbortSignal,
  ): Promise<{ content: Content | null; version: FeedVersion }> {
    const { host } = parseHttpUrl(url);
    const http = trusted ? this.#services.http : this.#publicOnlyHttp;
    for (let retries = 0; ; retries += 1) {
      await this.#pacer.waitForHost(host, signal);
      try {
        const { document, version, permanentUrl } = await deadline.run((inner) =>
          fetchFeed({ http }, { url, known, signal: inner }),
        );
        const hash = version.content_hash ?? '';
        const finalUrl = document?.url ?? url;
        return {
          version,
          content: document && { document, hash, permanentUrl, finalUrl, status: 200 },
        };
      } catch (error) {
        if (error instanceof HttpError && error.status === 429) this.#pacer.slowDown(host);
        const shouldRetry = !deadline.isOver && isWorthRetrying(error) && retries < FETCH_RETRIES;
        if (!shouldRetry || !this.#pacer.pauseHost(host, waitAfter(error, retries))) throw error;
      }
    }
  }

  async #deliver(target: Target, content: Content, signal: AbortSignal): Promise<Finding> {
    const { destination } = this.#options;
    const { document } = content;
    const request = { document, form: destination.form, fallbackGuid: target.guid };
    const summary = await this.#parsers.run('summariseFeed', request, signal);
    // A node that hangs until the deadline is unavailable too.
    const countHang = (): void => void (this.undelivered += 1);
    signal.addEventListener('abort', countHang);
    const verdict = await destination.deliver(target.url, content, summary, signal);
    if (!summary.refusal) this.undelivered = 0;
    const nonMusic = summary.nonMusic || verdict.reason?.startsWith('[medium_music]') === true;
    return { ...verdict, non_music: Number(nonMusic) };
  }

  #failure(url: string, error: unknown): Finding {
    const { code, message } = toFailure(error);
    if (error instanceof FatalError || code === 'disk' || code === 'busy') throw error;
    if (code === 'internal') this.#services.log(`Crawling ${url} failed`, error);
    if (error instanceof NodeUnavailable) this.undelivered += 1;
    const http_status = error instanceof HttpError ? error.status : null;
    if (http_status === 410) this.#options.destination.withdraw?.(url);
    const advice = error instanceof PrivateAddressError ? ' --allow-private lets it through.' : '';
    return {
      outcome: 'failed',
      reason: message + advice,
      http_status,
      isRetryable: error instanceof NodeUnavailable || isRetryable(error),
      ...(http_status === 410 && NO_VERSION),
    };
  }
}

function noCounts(): CrawlCounts {
  return { accepted: 0, unchanged: 0, blocked: 0, rejected: 0, skipped: 0, failed: 0 };
}

/** A snapshot lists many hosts that are gone for good, and retrying them only costs time. */
function isWorthRetrying(error: unknown): boolean {
  const cause = error instanceof Error ? systemCode(error.cause) : undefined;
  return isRetryable(error) && !/ENOTFOUND|ECONNREFUSED|TIME|CERT|TLS|SSL/.test(cause ?? '');
}
