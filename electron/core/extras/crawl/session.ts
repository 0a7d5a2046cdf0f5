import path from 'node:path';
import { AppError } from '#shared/errors.ts';
import { tryLock } from '../../platform/db/lock.ts';
import type { Uses } from '../../platform/services.ts';
import { directoryFile, openDirectory } from '../../store/directory.ts';
import type { BatchOptions } from './batch.ts';
import { Crawler, type CrawlerOptions } from './crawler.ts';
import { directoryDestination } from './destinations/directory.ts';
import { stophammerDestination, type Ingest } from './destinations/stophammer.ts';
import type { Reporter } from './model.ts';
import { DEFAULT_PACE } from './pacer.ts';
import { CrawlState } from './state.ts';

/** What every mode takes. Times are in seconds. */
export interface CommonOptions {
  /** The node to deliver to. Without one, the crawl fills the local directory. */
  ingest?: Ingest;
  force?: boolean;
  concurrency: number;
  feedTimeout: number;
  slowAfter: number;
  skipDb?: string;
}

export interface Context {
  services: Uses<'home' | 'host' | 'http' | 'log'>;
  signal: AbortSignal;
  report: Reporter;
}

/** The files and connections of one crawl. */
export class Session {
  readonly services: Context['services'];
  readonly batch: BatchOptions;
  readonly #options: CommonOptions;
  readonly #states = new Map<string, CrawlState>();
  readonly #closers: (() => unknown)[] = [];

  constructor({ services, signal, report }: Context, options: CommonOptions) {
    this.services = services;
    this.#options = options;
    const { concurrency, slowAfter } = options;
    this.batch = { concurrency, slowMs: slowAfter * 1000, signal, report };
  }

  get isLocal(): boolean {
    return this.#options.ingest === undefined;
  }

  /** Each feed's last outcome, shared between the modes. */
  get outcomes(): CrawlState {
    return this.state(this.#options.skipDb, 'feed_skip.db');
  }

  /** The chosen file, or else stophammer-crawler's in the current folder, or the local directory. */
  state(chosen: string | undefined, stophammerName: string): CrawlState {
    return this.#open(
      chosen ?? (this.isLocal ? directoryFile(this.services.home) : stophammerName),
    );
  }

  crawler(more: Partial<CrawlerOptions> = {}): Crawler {
    const { ingest, force = false, feedTimeout } = this.#options;
    const timeoutMs = feedTimeout * 1000;
    const destination = ingest
      ? stophammerDestination(this.services.http, ingest, { force, maxWaitMs: timeoutMs })
      : directoryDestination(this.#open(directoryFile(this.services.home)));
    const crawler = new Crawler(this.services, {
      ...{ destination, outcomes: this.outcomes, pace: DEFAULT_PACE, timeoutMs, ...more },
      redeliver: force || more.redeliver === true,
    });
    this.onClose(() => crawler.close());
    return crawler;
  }

  onClose(close: () => unknown): void {
    this.#closers.unshift(close);
  }

  /** Keeps a second crawl off this cursor until the session ends. */
  lock({ file }: CrawlState, name: string): void {
    const lock = tryLock(`${file}.${name}-lock`);
    if (!lock) throw new AppError('busy', `Another ${name} crawl is using ${file}.`);
    this.onClose(lock.release);
  }

  async close(): Promise<void> {
    for (const close of this.#closers) await close();
  }

  #open(name: string): CrawlState {
    const { home } = this.services;
    const file = path.resolve(name);
    let state = this.#states.get(file);
    if (state) return state;
    state = new CrawlState(file, file === directoryFile(home) ? openDirectory(home) : undefined);
    this.#states.set(file, state);
    this.onClose(state.close.bind(state));
    return state;
  }
}

export async function inSession<Value>(
  context: Context,
  options: CommonOptions,
  work: (session: Session) => Promise<Value>,
): Promise<Value> {
  const session = new Session(context, options);
  try {
    return await work(session);
  } finally {
    await session.close();
  }
}
